daemon_sources += files(
  'alerts.c',
  'copy.c',
  'items.c',
  'ledger.c',
  'legend.c',
  'parts.c',
  'sequences.c',
  'settings.c',
  'sign.c',
  'state.c',
  'tracking.c',
)
