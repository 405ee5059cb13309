ledsignd(8)

# NAME

ledsignd - network service for serial LED signs

# SYNOPSIS

*ledsignd* [_flag_]...

# DESCRIPTION

*ledsignd* shows text from HTTP and MQTT on serial LED signs, and serves a control page for
browsers. With no flags, it runs a software sign on 127.0.0.1:9008. It stays in the foreground and
logs to standard error.

# OPTIONS

Flags override the configuration file, even after a reload. A later flag overrides an earlier one.

*-c*, *--config* _file_
	Read this file; see *ledsignd.conf*(5). Otherwise no file is read.

*--device* _path_|*tcp://*_host_:_port_|*sim*
	The default sign's serial port or serial server, or a software sign.

*--driver* *edf*|*qedd9008*|*walldisplay*|*edc*|*lcdd*
	The default sign's family.

*--listen* _host_:_port_
	The HTTP address.

*--raw-listen* _host_:_port_|*off*
	The raw port's address.

*--state-dir* _folder_
	Where to save pages and settings. Each daemon needs its own folder.

*--set* _section_._key_=_value_
	Set any key, such as *sign.panels=2*, or *sign.door.address=C* for a named sign.

*--check-config*
	Check and print the configuration, then exit. This reads the tokens and the certificate, but
	opens no port.

*--probe*
	Say whether each sign answers, without drawing on it, then exit. Stop the service first.

*--identify*
	Find an unlabelled sign's rate, address and size, and print its configuration. Give *--device*
	and *--driver*, and stop the service first.

*-V*, *--version*
	Print the version.

*-h*, *--help*
	List the flags and keys.

# SIGNALS

*SIGHUP*
	Reload the configuration, tokens and certificate. After an error, the old ones stay in use.

*SIGTERM*, *SIGINT*
	Save the state and exit.

# SYSTEMD

The daemon reports ready once it listens, even if a sign is missing. Inherited sockets named *http*
and *raw* replace *http.listen* and the default sign's *raw_listen*.

# ENVIRONMENT

*STATE_DIRECTORY*, *XDG_STATE_HOME*, *HOME*
	The default state folder is the first available of _$STATE_DIRECTORY_,
	_$XDG_STATE_HOME/ledsignd_ and _$HOME/.local/state/ledsignd_.

*TZ*
	The time zone for clocks and schedules.

# FILES

_/etc/ledsignd/_
	The service's configuration and tokens.

_/var/lib/ledsignd/state.json_
	Its saved state.

_/usr/share/doc/ledsignd/_
	The manual.

# EXIT STATUS

0 for success, 2 for a bad command line, and 1 for any other failure, including a sign that *--probe*
or *--identify* did not find.

# EXAMPLES

```
ledsignd --device /dev/ttyUSB0 &
curl -d 'Hello, world' localhost:9008/v1/text
```

# SEE ALSO

*ledsignd.conf*(5), *ledsign-sim*(1)
