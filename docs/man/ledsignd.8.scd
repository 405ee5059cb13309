ledsignd(8)

# NAME

ledsignd - network service for serial LED signs

# SYNOPSIS

*ledsignd* [_flag_]...

# DESCRIPTION

*ledsignd* drives LED signs on serial ports, and takes what they should show over HTTP or MQTT.
It keeps pages, messages and live values from many senders, and serves a control page for browsers.
It waits for a sign that is missing, and repaints one that was rebooted or replugged.

With no flags it runs a simulated sign, on 127.0.0.1:9008. It stays in the foreground and logs to
standard error.

# OPTIONS

Flags override the configuration file, also after a reload.

*-c*, *--config* _file_
	Read this file, as described in *ledsignd.conf*(5). Without the flag, no file is read.

*--device* _path_|*tcp://*_host_:_port_|*sim*
	The default sign's serial port, its serial server, or the built-in sign.

*--driver* *edf*|*qedd9008*|*walldisplay*|*edc*|*lcdd*
	The default sign's family.

*--listen* _host_:_port_
	Where the HTTP server listens.

*--raw-listen* _host_:_port_|*off*
	Where the default sign's raw port listens.

*--state-dir* _folder_
	Where pages, glyphs, settings and held messages are kept. It is created if it is missing. Each
	daemon needs one of its own.

*--set* _section_._key_=_value_
	Set any key, as in *--set sign.panels=2*. For a named sign, write *sign.*_name_._key_. It may
	be repeated.

*--check-config*
	Check the configuration, its tokens and its certificate, print it, and exit. No port is opened.

*--probe*
	Open each serial port, say whether its sign answers or why it does not, and exit. Stop the
	service first, because it holds the port.

*--identify*
	Call the default sign at each likely rate, have it show its rate, address or number, and print
	the configuration for it. Give *--device* and *--driver*, and stop the service first. A rate at
	which the bytes could harm or reprogram a device is left out. For signs that never answer,
	comments say which values to correct from what they show.

*-V*, *--version*
	Print the version.

*-h*, *--help*
	Print the flags, and the keys with their defaults.

# SIGNALS

*SIGHUP*
	Read the configuration, tokens and certificate again. If anything is wrong, the old
	configuration keeps running and the log says why.

*SIGTERM*, *SIGINT*
	Save the state, and exit.

# SYSTEMD

*ledsignd.service* runs the daemon as the user *ledsignd*, in the group *dialout*, with a watchdog.
*systemctl status ledsignd* says how the sign is. The unit allows ttyUSB, ttyACM, ttyAMA and ttyS
ports; for another kind, add a *DeviceAllow=* line with *systemctl edit ledsignd*.

*ledsignd-http.socket* and *ledsignd-raw.socket* are optional. Their sockets, named *http* and *raw*,
take the place of *http.listen* and of the default sign's *raw_listen*.

# ENVIRONMENT

*STATE_DIRECTORY*, *XDG_STATE_HOME*, *HOME*
	Without *--state-dir*, the first of these that is set gives the state folder:
	_$STATE_DIRECTORY_, _$XDG_STATE_HOME/ledsignd_ or _$HOME/.local/state/ledsignd_.

*TZ*
	The time zone of clocks and schedules, if not the machine's.

# FILES

_/etc/ledsignd/ledsignd.conf_
	The service's configuration. An installation from source has it under _/usr/local_.

_/etc/ledsignd/token_
	The token that the Debian package makes.

_/var/lib/ledsignd/state.json_
	The service's state. One that is damaged, or from a newer version, is kept beside it as
	_state.set-aside-N.json_.

_/usr/share/doc/ledsignd/_
	The manual: the API, the wiring and each family of signs.

# EXIT STATUS

*0*
	A clean stop, a good configuration, or a probe that every sign passed.

*1*
	A bad configuration, an address that cannot be listened on, a failed probe, or a sign that
	could not be identified. A missing sign does not stop the daemon.

*2*
	A bad command line.

# EXAMPLES

```
ledsignd --device /dev/ttyUSB0 &
curl -d 'Hello, world' localhost:9008/v1/text
```

# SEE ALSO

*ledsignd.conf*(5), *ledsign-sim*(1)
