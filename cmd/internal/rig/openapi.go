package rig

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/gorillamux"
)

// Every node serves the same document, so the first one asked serves for all.
var document struct {
	sync.Mutex
	router routers.Router
}

func documentRouter(url string) (routers.Router, error) {
	document.Lock()
	defer document.Unlock()
	if document.router != nil {
		return document.router, nil
	}
	answer, err := Client{URL: url, unchecked: true}.Try(http.MethodGet, "/openapi.yaml", "")
	if err != nil {
		return nil, err
	}
	spec, err := openapi3.NewLoader().LoadFromData([]byte(answer.Body))
	if err == nil {
		err = spec.Validate(context.Background())
	}
	if err != nil {
		return nil, fmt.Errorf("the document itself is not valid: %w", err)
	}
	document.router, err = gorillamux.NewRouter(spec)
	return document.router, err
}

// conforms holds an answer, and its request if that was accepted, against the document.
func conforms(url string, request *http.Request, body string, answer Answer) error {
	router, err := documentRouter(url)
	if err != nil {
		return err
	}
	ctx := context.Background()
	request = request.Clone(ctx)
	request.Body = io.NopCloser(strings.NewReader(body))
	route, pathParams, err := router.FindRoute(request)
	if err != nil {
		if answer.Status == http.StatusNotFound || answer.Status == http.StatusMethodNotAllowed {
			return nil
		}
		return err
	}

	options := &openapi3filter.Options{
		AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, IncludeResponseStatus: true, SkipSettingDefaults: true,
		ExcludeResponseBody: !strings.HasSuffix(answer.Header.Get("Content-Type"), "json"),
	}
	input := &openapi3filter.RequestValidationInput{Request: request, PathParams: pathParams, Route: route, Options: options}
	if answer.Status/100 == 2 {
		if err := openapi3filter.ValidateRequest(ctx, input); err != nil {
			return err
		}
	}
	return openapi3filter.ValidateResponse(ctx, &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: answer.Status, Header: answer.Header,
		Body: io.NopCloser(strings.NewReader(answer.Body)), Options: options,
	})
}
