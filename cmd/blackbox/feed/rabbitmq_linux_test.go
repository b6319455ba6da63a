package feed_test

import "syscall"

// dieWithTests keeps a broker from outliving a test binary that panics or is killed.
var dieWithTests = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}

// loopbackDeviceFlag also confines RabbitMQ's check that its port is free, which names no address.
const loopbackDeviceFlag = ` -kernel inet_default_listen_options '[{bind_to_device,<<"lo">>}]'`
