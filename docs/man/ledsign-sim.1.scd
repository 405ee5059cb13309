ledsign-sim(1)

# NAME

ledsign-sim - a software LED sign on a pseudo-terminal

# SYNOPSIS

*ledsign-sim* [*--model* _name_] [*--link* _path_] [_option_]...

# DESCRIPTION

*ledsign-sim* behaves like a real sign, at the speed of its serial line. It
prints the path of a pseudo-terminal (pty). Give that path to *ledsignd*, or any
other program, instead of a serial port.

In a terminal, it draws the sign. If the program does something that the sign's
manual forbids, *ledsign-sim* logs a "breach" on standard error.

# OPTIONS

*--model* _name_
	*edf* (the default), *qedd9008*, *walldisplay* or *edc*.

*--link* _path_
	Make a symbolic link to the pty, replacing any old link.

*--control* _path_
	Accept commands on this Unix socket, which only its owner can use.

*--baud* _rate_
	Default: 12500 for *edf* and *qedd9008*, otherwise 9600. The sign hears
	nothing if the program's rate is more than 3% off.

*--no-pacing*
	Deliver bytes instantly.

*--latency* _ms_
	Deliver replies at this interval, like a USB adapter. An FTDI uses 16.

*--delay* _ms_
	Delay every reply, like a network.

*--speed* _factor_
	Run the sign 0.001 to 1000 times as fast.

*--flash-hz* _rate_
	The rate of both flash clocks, 0 to 100. Default: 2.

*--unplugged*
	Start with no pty, until the *replug* command.

*--mirror*
	Only listen. Send no replies, and log no breaches.

*--png* _file_
	Keep a picture of the first sign in this file, at most half a second old.

*--pitch* _pixels_
	The distance between dots in a PNG, 2 to 16. Default: 8.

*--no-view*
	Do not draw the sign in the terminal.

*--help*, *--version*
	Print the options or the version.

## edf

*--panels* _n_
	1 to 3. Default: 3.

*--slow-ppm* _a_,_b_,_c_
	How slow each panel's effects run, in parts per million. Default:
	0,2000,4000.

*--firmware* *1.04*|*1.05*|*1.06*
	Default: 1.06. Older versions ignore effect 05, and make a ROM character
	toggle its lowest bit.

*--flush-keeps-bus*
	Do not answer a waiting Request Bus after a flush.

## qedd9008

*--tiles* _n_
	A wall of 1 to 15 tiles. Default: 3.

*--alternative-tiles* _n_
	A wall whose tiles have JP4 3-4 linked.

## walldisplay

*--display* _address_:_model_[:*6txt*][:_colors_]
	Add a display, such as B:MCWD1x16:GRN850F. Default: A:WD2x24. _colors_ is the
	stored scheme: three colour letters (steady, blink on and blink off, with N for
	none) and two hex bytes. The first is 80 plus the minutes before it blanks, or
	00 for never. The second is the blink time in thirtieths of a second.

## edc

*--edc-version* _word_
	The kind of module. The default, 0x0625, is a 20 by 2 VFD. 0x06A5 adds a
	keypad.

*--low-byte-first*
	Put the low byte of each word first.

*--framing* *16bit*|*32bit*
	*32bit* pads one-word commands to two words.

*--padded-replies*
	Send a zero word before the version and the keys.

*--hwq-order*
	Send the identity in the order of a DCPU's registers after HWQ.

*--accessory*
	Attach an accessory whose registers return what was written.

# CONTROL SOCKET

Send one command a line. Each gets one line of JSON, with *error* if it failed.
A _unit_ is a sign's number, counted from 0.

*state*
	Get the port's state and each sign's text.

*screen* [_unit_], *picture* [_unit_], *png* _unit_ _file_
	Get one sign's cells, get its dots, or save its picture.

*glyph* _code_, *rom-glyph* _code_ _rows_
	Get a character's dots, or redraw a ROM character as eight hex bytes.

*received*, *sent*, *breaches*
	Get the bytes or breaches since the last call.

*unplug*, *replug*
	Remove or restore the pty. The sign keeps its state.

*keys* _mask_
	Hold down keys on an EDC.

*flash* *1*|*2* *running*|*active*|*inactive*, *flash-hz* _rate_
	Run or hold a flash clock, or set the rate of both.

*speed* _factor_, *skip* _seconds_
	Change the sign's speed, or jump forward in time.

*fault* _name_ [_n_]
	Cause one of the faults below. _n_ defaults to 0.

# FAULTS

*reboot*
	Silently restart panel or sign _n_, counted from 1. 0 restarts all.

*drop-sent*, *flip-sent*, *drop-reply*, *flip-reply*
	After _n_ good bytes, lose or damage one byte sent to the sign, or one byte
	of a reply.

*late-reply*
	Delay the next reply by _n_ milliseconds.

*noise*
	Send _n_ bytes of rubbish, up to 4096.

*overflow*
	Make an EDF sign lose its next command and report an overflow.

*dead-transmitter*
	Silence panel _n_, or an EDC. 0 repairs all.

*echo*
	With 1, echo the program's bytes instead of replying. 0 stops that.

# EXIT STATUS

0 after SIGINT, SIGTERM or SIGHUP, 1 if the sign could not start, and 2 for a
bad option.

# EXAMPLE

```
ledsign-sim --panels 2 --link /tmp/sign
ledsignd --device /tmp/sign
```

# SEE ALSO

*ledsignd*(8)
