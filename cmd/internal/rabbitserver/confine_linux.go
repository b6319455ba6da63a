package rabbitserver

import "syscall"

// dieWithParent keeps a broker from outliving a program that panics or is killed.
var dieWithParent = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}

// loopbackDeviceFlag also confines RabbitMQ's check that its port is free, which names no address.
const loopbackDeviceFlag = ` -kernel inet_default_listen_options '[{bind_to_device,<<"lo">>}]'`
