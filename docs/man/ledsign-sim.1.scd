ledsign-sim(1)

# NAME

ledsign-sim - a software LED sign on a pty

# SYNOPSIS

*ledsign-sim* [*--model* _name_] [*--link* _path_] [_option_]...

# DESCRIPTION

*ledsign-sim* behaves as a sign's manual says that the sign does, at the pace of
its serial line. Give its pty to *ledsignd*, or to any other program, in place
of a serial port.

Once it is ready it prints the path to open. If standard output is a terminal,
it shows the sign there. Whatever the host does that the manual forbids or warns
against is logged on standard error as a breach. It runs until SIGINT, SIGTERM
or SIGHUP.

# OPTIONS

*--model* _name_
	*edf* (the default), *qedd9008*, *walldisplay* or *edc*.

*--link* _path_
	Make a symbolic link to the pty. A link that is there already is replaced.

*--control* _path_
	Take commands on this Unix socket. See *CONTROL SOCKET*.

*--baud* _rate_
	The rate of the line: by default 12500 for *edf* and *qedd9008*, and 9600
	for the others. A host that is more than 3% off is not understood.

*--no-pacing*
	Let bytes take no time on the wire.

*--latency* _ms_, *--delay* _ms_
	Hand replies on only this often, as a USB adapter does (16 for an FTDI), or
	delay each by this much, as a network does.

*--speed* _factor_
	Run the sign's clock, and so its wire, 0.001 to 1000 times as fast.

*--flash-hz* _rate_
	The rate of both flash clocks, 0 to 100; 2 by default. A pty has no DTR line
	to take them from.

*--unplugged*
	Start with no pty, until the *replug* command.

*--mirror*
	Only listen, with no replies and no breaches, as the daemon's preview does.

*--png* _file_
	Keep a picture of the first sign in this file, at most half a second old.

*--pitch* _pixels_
	From dot to dot in a PNG, 2 to 16; 8 by default.

*--no-view*
	Do not show the sign in the terminal.

*--help*, *--version*
	Print the options, or the version, and exit.

## edf

*--panels* _n_
	1 to 3; 3 by default.

*--slow-ppm* _a_,_b_,_c_
	How much slower than nominal each panel runs its effects, in parts per
	million; 0,2000,4000 by default.

*--firmware* *1.04*|*1.05*|*1.06*
	Before 1.06, effect 05 is ignored and a ROM character toggles its lowest bit.

*--flush-keeps-bus*
	Only a completion answers a waiting Request Bus, and a flush does not.

## qedd9008

*--tiles* _n_
	A wall of 1 to 15 tiles. With no wall given, there is one of 3.

*--alternative-tiles* _n_
	A wall that answers to commands 5 and 6.

## walldisplay

*--display* _address_:_model_[:*6txt*][:_colors_]
	One display of up to 25; A:WD2x24 if none is given. The address is A to Y.
	The model is WD1x8, WD1x16, WD1x24, WD2x24, MCWD1x8, MCWD1x16 or MCWD1x24.
	_colors_ is what a colour model has stored, as the colour frame gives it:
	three colours, the blank time and the blink time, such as GRN850F.

## edc

*--edc-version* _word_
	The version word, which gives the size, the medium and whether there is a
	keypad. The default is 0x0625, a VFD of 2 lines of 20; 0x06A5 adds the keypad.

*--low-byte-first*
	Send and expect the low byte of a word first.

*--framing* *16bit*|*32bit*
	With *32bit*, a command that has no parameter is padded to two words.

*--padded-replies*
	Send a word of 0 before the version and before the keys, to make 32 bits.

*--hwq-order*
	Give the identity in the order of a DCPU's registers after HWQ.

*--accessory*
	Attach an accessory whose registers read back what was written.

# CONTROL SOCKET

Each line is a command, and is answered with one line of JSON, which has an
*error* member if the command failed. Units count from 0.

*state*, *screen* [_unit_], *picture* [_unit_], *glyph* _code_, *png* _unit_ _file_
	Read the sign.

*rom-glyph* _code_ _rows_
	Give a ROM character another shape: eight rows of two hex digits each.

*received*, *sent*, *breaches*
	Take the bytes that have passed each way, or the breaches.

*fault* _name_ [_number_]
	*reboot*, *drop-sent*, *flip-sent*, *drop-reply*, *flip-reply*,
	*late-reply*, *noise*, *overflow*, *dead-transmitter* or *echo*.

*unplug*, *replug*
	Remove the pty and its link, or make them anew.

*keys* _mask_
	Set the keys that are held down.

*flash* *1*|*2* *running*|*active*|*inactive*, *flash-hz* _rate_
	Hold or run the flash clocks.

*speed* _factor_, *skip* _seconds_
	Change the pace of the sign's clock, or move it on.

The answers, faults and breaches are described in _simulator.md_, in the manual.

# EXIT STATUS

0 after a signal, 1 if the sign could not be set up, and 2 for a bad option.

# EXAMPLE

```
ledsign-sim --panels 2 --link /tmp/sign
ledsignd --device /tmp/sign
```

# SEE ALSO

*ledsignd*(8)
