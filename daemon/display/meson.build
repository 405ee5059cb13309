daemon_sources += files(
  'appearance.c',
  'capabilities.c',
  'delivery.c',
  'frame.c',
)
