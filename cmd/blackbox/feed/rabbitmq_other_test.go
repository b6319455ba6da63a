//go:build !linux

package feed_test

import "syscall"

var dieWithTests *syscall.SysProcAttr

const loopbackDeviceFlag = ""
