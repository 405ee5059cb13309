api_sources += files(
  'keypad.c',
  'picture.c',
  'receipt.c',
  'screen.c',
  'status.c',
)
