daemon_sources += files(
  'edc.c',
  'edf.c',
  'guard.c',
  'identify.c',
  'qedd9008.c',
  'uart.c',
  'walldisplay.c',
)
