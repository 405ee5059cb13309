ledsignd.conf(5)

# NAME

ledsignd.conf - configuration of the LED sign service

# DESCRIPTION

The file is INI: sections in square brackets, lines of _key_ = _value_, and comments that start with
\# or ;. The letter case of keys, quotes around a value, CRLF and a byte-order mark make no difference.
An unknown key is an error that gives the line and a known key that is close, or else all of them. An empty file is good.

Switches are *yes* or *no*. Times are seconds, or have a unit: *90s*, *5m*. Lists have commas or spaces
between their items. A relative file name starts from this file's folder.

An address to listen on is *127.0.0.1:9008* or *[::1]:9008*; or *9008* alone, for loopback; or *\*:9008*,
for every address, IPv4 and IPv6.

*ledsignd --config* _file_ *--check-config* checks a file, and *systemctl reload ledsignd* applies it.

# SIGNS

*[sign]* is the default sign, whose name is _main_. Each *[sign* _name_*]* is a further one. Signs that
name the same device share its port, and must agree on the keys in this section.

*device* = _path_|*tcp://*_host_:_port_|*sim*
	The serial port; a name in _/dev/serial/by-id_ survives a replug. *sim*, the default, is the
	built-in sign, and *sim:*_name_ a further one. A port that is missing is waited for.
	*tcp://* is a serial server such as ser2net, set to raw TCP with no banner, and to the rate
	in *baud*. It has no DTR, so *flash_clock* defaults to *software*, and *standby* is refused.

*driver* = *edf*|*qedd9008*|*walldisplay*|*edc*|*lcdd*
	The sign's family. Default: *edf*.

*baud* = _rate_
	Default: 12500 for *edf* and *qedd9008*, and 9600 for the others. An adapter that is more than
	3% off is refused. The wall displays that are known run at 2400.

*allow_unsafe* = _switch_
	Pass on commands that can harm the sign, such as a contrast low enough to trip its power
	supply. Default: *no*.

*flash_clock* = *dtr*|*external*|*software*
	What makes a QEDD9008 panel blink: the daemon toggling DTR (the default, which a QUICC-IDM
	board needs), a clock of your own, or the daemon redrawing the text.

*flash_hz* = _number_
	Flashes a second, from 0.1 to 50. Default: 2.

*standby* = _switch_
	Stop toggling DTR while the sign's power setting is off, so that a QUICC-IDM board switches
	the panels off. Default: *no*.

*raw_listen* = _address_|*off*
	A TCP port that speaks the sign's own protocol. Default: 127.0.0.1:9009 for the default sign's
	port, and *off* for the others.

*raw_allow* = _networks_
	Who may use the raw port, which no token guards. Default: 127.0.0.0/8, ::1.

*raw_idle* = _time_
	When a silent raw client is dropped; 0 for never. Default: 60s.

*raw_hold* = _time_
	How long what a raw client drew stays before the pages return. Default: 60s.

*raw_wait* = _time_
	How long a second raw client waits for its turn. Default: 30s.

*key_next* = _keys_, *key_previous* = _keys_, *key_dismiss* = _keys_
	The keys of an EDC's keypad that turn to the next or the previous page, or delete the message
	that is showing. Each is a list of numbers, from 0 at the top left to 15. Default: none.
	With *lcdd*, they count along its *keys*.

## With driver = edf

*panels* = *1*|*2*|*3*
	How many panels there are, for when one of them cannot answer. Default: as many as answer.

## With driver = qedd9008

*tiles* = _number_
	1 to 15, in rows of three. Default: 3.

*alternative* = _switch_
	This wall's panels have link JP4 3-4 made. A port takes one wall of each kind. Default: *no*.

*min_contrast* = _number_
	The contrast of brightness 1, up to 98. Below 66 it needs *allow_unsafe*. Default: 66.

*refresh* = _time_
	How often everything is sent again; 0 for never. Default: 30s.

*characters* = _code_:_characters_ ...
	What the self-test shows at the codes from 128 on, as in *128:Çü?â 156:£*, where *?* passes
	over a code. Default: none.

## With driver = walldisplay

*model* = _name_
	*WD1x8*, *WD1x16*, *WD1x24*, *WD2x24*, *MCWD1x8*, *MCWD1x16* or *MCWD1x24*. Default: *WD2x24*,
	or *WD1x24* with the 6TXT software.

*address* = _letter_
	A to Y, different for each sign on the port. Default: A.

*software* = *standard*|*6txt*
	The display's software. Default: *standard*.

*refresh* = _time_
	How often the text is sent again; 0 for never. Default: 60s.

## With driver = edc

*byte_order* = *high-first*|*low-first*
	The order of a word's two bytes. Default: *high-first*.

*framing* = *16bit*|*32bit*
	With *32bit*, a command without a parameter is padded to two words. Default: *16bit*.

*version* = _word_
	The version word to assume until the module has answered. Default: 0x05E5.

*refresh* = _time_
	How often everything is sent again; 0 for never. Default: 5s.

## With driver = lcdd

A character display behind LCDproc's *LCDd*(8). The *device* is usually tcp://127.0.0.1:13666. It has
no raw port, and *baud* (115200) only limits how fast LCDd is sent commands.

*charset* = *ascii*|*hd44780*|*latin1*
	The characters that the display has. Default: *ascii*.

*priority* = *background*|*info*|*foreground*|*alert*
	The place of the daemon's screen among those of LCDd's other clients. Default: *foreground*.

*keys* = _names_
	Up to 16 of LCDd's keys, numbered from 0. Default: Up, Down, Left, Right, Enter, Escape.

*columns* = _number_
	The width until LCDd has given it, up to 40. Default: 20.

*rows* = _number_
	Likewise the height, up to 12. Default: 4.

# HTTP

These are in *[http]*.

*listen* = _address_
	Default: 127.0.0.1:9008. Beyond loopback it needs *token_file*, or *auth = none*.

*token_file* = _file_
	Holds, on one line, the token that requests must give, as "Authorization: Bearer" or as the
	Basic password. Only the control page's own files and /healthz do without it.

*read_token_file* = _file_
	Holds a second token, which can only read, and may also be given as ?token=.

*send_token_file* = _file_
	Holds a third token, which can only post messages and webhooks. It may also be given as
	?token=.

*auth* = *token*|*none*
	*none* lets the daemon listen beyond loopback with no token. Default: *token*.

*cors_origins* = _list_
	Other sites whose pages may use the API, as in https://dashboard.example:3000.

*hosts* = _list_
	Without a token, a request must name this machine, localhost or an IP address as its host.
	These names are accepted too.

*tls_cert_file* = _file_
	A certificate chain in PEM. With it and its key, the port speaks HTTPS.

*tls_key_file* = _file_
	The certificate's private key in PEM.

*timeout* = _time_
	When an idle or trickling connection is closed. Default: 30s.

*client_connections* = _number_
	The most connections from one other machine, out of 256 in all. Default: 64.

# MQTT

These are in *[mqtt]*. _mqtt.md_ in the manual describes the topics.

*broker* = _host_[:_port_]
	The broker to connect to. Start it with mqtts:// for TLS. The port is 1883, or 8883 with TLS.
	Without this key there is no MQTT.

*name* = _name_
	This daemon's name in topics. Default: the machine's host name.

*groups* = _list_
	The groups whose topics its signs also take.

*prefix* = _topic_
	What its topics start with. Default: ledsignd.

*username* = _name_
	Who it logs in as.

*password_file* = _file_
	Holds that user's password.

*tls_ca_file* = _file_
	The authorities to trust, in PEM, in place of the system's.

*tls_cert_file* = _file_
	A client certificate in PEM, for a broker that asks for one.

*tls_key_file* = _file_
	That certificate's private key in PEM.

*client_id* = _name_
	Default: _prefix_-_name_.

*discovery* = _switch_
	Announce each sign to Home Assistant. Default: *yes*.

*discovery_prefix* = _topic_
	Where Home Assistant looks for announcements. Default: homeassistant.

*keepalive* = _time_
	How often a quiet connection is checked, from 5s. Default: 30s.

*timeout* = _time_
	How long an attempt to connect may take. Default: 10s.

# FOLLOWED TOPICS

Each *[follow* _name_*]* makes the live value of that name follow an MQTT topic.

*topic* = _topic_
	One topic, with no + or \#.

*field* = _path_
	The field to take from a JSON payload, as in sensors.0.temperature. Default: the whole payload.

*ttl* = _time_
	When the value goes stale if nothing more is published. Default: never.

*sign* = _name_
	The one sign that has the value. Default: every sign.

*value* = _name_
	The value's name, if it is not the section's.

# LOG

This is in *[log]*.

*level* = *error*|*warning*|*info*|*debug*
	Default: *info*, which has no line for each request.

# EXAMPLE

EDF panels on a USB adapter and two wall displays on one wire, for the whole LAN:

```
[http]
listen = *:9008
token_file = /etc/ledsignd/token

[sign]
device = /dev/ttyUSB0

[sign lobby]
device = /dev/ttyUSB1
driver = walldisplay
baud = 2400
address = A

[sign canteen]
device = /dev/ttyUSB1
driver = walldisplay
address = B
model = WD1x16
```

# SEE ALSO

*ledsignd*(8)
