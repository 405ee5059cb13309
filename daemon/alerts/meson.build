daemon_sources += files(
  'alert.c',
  'alert_set.c',
  'location.c',
  'saving.c',
  'wording.c',
)
