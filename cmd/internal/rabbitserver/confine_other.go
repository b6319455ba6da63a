//go:build !linux

package rabbitserver

import "syscall"

var dieWithParent *syscall.SysProcAttr

const loopbackDeviceFlag = ""
