ledsignd.conf(5)

# NAME

ledsignd.conf - configuration of the LED sign service

# DESCRIPTION

The file has sections in square brackets, lines of _key_ = _value_, and comments that start with
\# or ;. It may be UTF-8 or UTF-16. An empty value means the default. Keys ignore letter case,
and *raw-idle* means *raw_idle*. A key that is set twice must have the same value both times.

A switch is *yes* or *no*, or else *true*, *false*, *on*, *off*, *1* or *0*.
A time is *90s*, *5m* or plain seconds. Lists use commas or spaces.
Relative paths start from this file's folder. An address is *127.0.0.1:9008*, *[::1]:9008*, *9008*
for loopback, or *\*:9008* for every address. Port 0 picks a free port.

*systemctl reload ledsignd* applies changes.

# SIGNS

*[sign]* is the default sign, named _main_. *[sign* _name_*]* adds another, and needs a *device*.
A name has at most 32 bytes, and none of / + # ? %.
Without *[sign]*, the first named sign is the default. Signs with the same device share these keys.

*device* = _path_|*tcp://*_host_:_port_|*sim*
	A serial port, a serial server or a software sign. *sim:*_name_ is another software sign.
	Default: *sim*.

*driver* = *edf*|*qedd9008*|*walldisplay*|*edc*|*lcdd*
	The sign's family. Default: *edf*.

*baud* = _rate_
	Default: 12500 for *edf* and *qedd9008*, and 9600 for *walldisplay* and *edc*. Known wall
	displays need 2400.

*allow_unsafe* = _switch_
	Allow commands that can trip the sign's power supply. Default: *no*.

*flash_clock* = *dtr*|*external*|*software*
	What makes QEDD9008 panels blink: the port's DTR signal, your own clock, or redrawing.
	Default: *dtr*, or *software* over TCP.

*flash_hz* = _number_
	Flashes a second, from 0.1 to 50. Default: 2.

*standby* = _switch_
	Let a QUICC-IDM board cut the power while the sign is off. Needs *flash_clock = dtr*.
	Default: *no*.

*raw_listen* = _address_|*off*
	A TCP port that speaks the sign's own protocol. Default: 127.0.0.1:9009 for the default sign's
	device, otherwise *off*.

*raw_allow* = _networks_
	Who may use the raw port, which needs no token. Default: 127.0.0.0/8, ::1.

*raw_idle* = _time_
	When a silent raw client is disconnected, or 0 for never. Default: 60s.

*raw_hold* = _time_
	How long a raw client's picture stays. Default: 60s.

*raw_wait* = _time_
	How long a raw client waits for its turn. Default: 30s.

*key_next* = _keys_
	Keypad keys, from 0 to 15, that turn to the next page.

*key_previous* = _keys_
	Keys that turn to the previous page.

*key_dismiss* = _keys_
	Keys that delete the message that is showing.

## With driver = edf

*panels* = *1*|*2*|*3*
	The number of panels. Default: as many as answer.

## With driver = qedd9008

*tiles* = _number_
	1 to 15, in rows of three. Default: 3.

*alternative* = _switch_
	Set this if JP4 3-4 is linked. Default: *no*.

*min_contrast* = _number_
	The contrast at brightness 1, up to 98. 64 and 65 need *allow_unsafe*. Default: 66.

*refresh* = _time_
	How often everything is sent again, or 0 for never. Default: 30s.

*characters* = _code_:_characters_ ...
	The characters above 127, such as *128:Çü?â 156:£*. A *?* skips a code.

## With driver = walldisplay

*model* = _name_
	*WD1x8*, *WD1x16*, *WD1x24*, *WD2x24*, *MCWD1x8*, *MCWD1x16* or *MCWD1x24*. Default: *WD2x24*,
	or *WD1x24* with 6TXT.

*address* = _letter_
	A to Y. Default: A.

*software* = *standard*|*6txt*
	Default: *standard*.

*refresh* = _time_
	As above. Default: 60s.

## With driver = edc

*byte_order* = *high-first*|*low-first*
	Default: *high-first*.

*framing* = *16bit*|*32bit*
	*32bit* pads one-word commands to two words. Default: *16bit*.

*version* = _word_
	The module to assume until it answers, or to simulate. Default: 0x05E5.

*refresh* = _time_
	As above. Default: 5s.

## With driver = lcdd

The *device* is usually tcp://127.0.0.1:13666. *baud* (115200) only limits how fast commands are sent.

*charset* = *ascii*|*hd44780*|*latin1*
	The display's characters. Default: *ascii*.

*priority* = *background*|*info*|*foreground*|*alert*
	The screen's rank in LCDd. Default: *foreground*.

*keys* = _names_
	Up to 16 LCDd keys, which become keypad keys 0, 1 and so on. Default: Up, Down, Left, Right,
	Enter, Escape.

*columns* = _number_
	The width until LCDd answers, up to 40. Default: 20.

*rows* = _number_
	The height until LCDd answers, up to 12. Default: 4.

# [http]

*listen* = _address_
	Anything but loopback needs *token_file* or *auth = none*. Default: 127.0.0.1:9008.

*token_file* = _file_
	Holds the token that requests must send, as a Bearer token or a Basic password.

*read_token_file* = _file_
	Holds a token that can only read.

*send_token_file* = _file_
	Holds a token that can only post messages and webhooks.

*auth* = *token*|*none*
	*none* lets other machines connect without a token. Default: *token*.

*cors_origins* = _list_
	Other websites that may use the API, such as https://dashboard.example:3000.

*hosts* = _list_
	Extra host names to accept when there is no token.

*tls_cert_file* = _file_
	A PEM certificate chain, to serve HTTPS.

*tls_key_file* = _file_
	Its private key.

*timeout* = _time_
	When an idle or very slow connection is closed. Default: 30s.

*client_connections* = _number_
	The connection limit for each other machine, up to 256. Default: 64.

# [mqtt]

*broker* = _host_[:_port_]
	Turns MQTT on. Start with mqtts:// for TLS, and put an IPv6 address in brackets.
	The default port is 1883, or 8883 with TLS.

*name* = _name_
	This daemon's name in topics. Default: the host name, up to its first dot.

*groups* = _list_
	The groups whose topics it also obeys.

*prefix* = _topic_
	The start of every topic. Default: ledsignd.

*username* = _name_
	The login for the broker.

*password_file* = _file_
	Holds the password.

*tls_ca_file* = _file_
	PEM certificates to trust instead of the system's.

*tls_cert_file* = _file_
	A PEM client certificate.

*tls_key_file* = _file_
	Its private key.

*client_id* = _name_
	Default: _prefix_-_name_.

*discovery* = _switch_
	Announce each sign to Home Assistant. Default: *yes*.

*discovery_prefix* = _topic_
	Home Assistant's discovery prefix. Default: homeassistant.

*keepalive* = _time_
	How often a quiet connection is checked, from 5s to 1h. The daemon gives up on a silent broker
	after about twice this time. Default: 30s.

*timeout* = _time_
	How long connecting may take. Default: 10s.

# [follow NAME]

This section copies an MQTT topic into the value NAME.

*topic* = _topic_
	One topic, with no wildcards.

*field* = _path_
	A field of a JSON payload, such as sensors.0.temperature. Default: the whole payload.

*ttl* = _time_
	When the value goes stale without an update. Default: never.

*sign* = _name_
	The sign that gets the value. Default: every sign.

*value* = _name_
	The value's name. Default: NAME.

# [log]

*level* = *error*|*warning*|*info*|*debug*
	Default: *info*, which does not log each request.

# EXAMPLE

EDF panels on a USB adapter and two wall displays on one wire, open to the network:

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
