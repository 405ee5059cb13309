daemon_sources += files(
  'alert.c',
  'alert_set.c',
  'place.c',
  'saving.c',
  'wording.c',
)
