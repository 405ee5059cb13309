api_sources += files(
  'keypad.c',
  'picture.c',
  'screen.c',
  'status.c',
)
