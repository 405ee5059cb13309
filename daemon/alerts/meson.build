daemon_sources += files(
  'alert.c',
  'board.c',
  'saving.c',
  'wording.c',
)
