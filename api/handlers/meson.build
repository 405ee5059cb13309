api_sources += files(
  'device.c',
  'glyphs.c',
  'messages.c',
  'missing.c',
  'pages.c',
  'preview.c',
  'queue.c',
  'screen.c',
  'settings.c',
  'status.c',
  'values.c',
  'www.c',
)
