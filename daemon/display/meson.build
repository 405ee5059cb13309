daemon_sources += files(
  'appearance.c',
  'capabilities.c',
  'frame.c',
)
