daemon_sources += files(
  'catalogue.c',
  'palette.c',
  'queue.c',
  'selftest.c',
  'sequence.c',
)
