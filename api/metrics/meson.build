api_sources += files(
  'exposition.c',
  'meter.c',
)
