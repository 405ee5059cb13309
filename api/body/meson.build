api_sources += files(
  'body.c',
  'encoding.c',
  'form.c',
  'header.c',
  'json_reader.c',
  'lookalike.c',
  'multipart.c',
  'percent.c',
  'slice.c',
  'sniff.c',
)
