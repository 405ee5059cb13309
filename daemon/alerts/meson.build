daemon_sources += files(
  'alert.c',
  'alert_set.c',
  'saving.c',
  'wording.c',
)
