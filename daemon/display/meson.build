daemon_sources += files(
  'appearance.c',
  'blink_run.c',
  'capabilities.c',
  'delivery.c',
  'frame.c',
  'keypad.c',
)
