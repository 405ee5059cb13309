daemon_sources += files(
  'capabilities.c',
  'driver.c',
  'frame.c',
  'look.c',
  'slots.c',
)
