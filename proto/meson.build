proto_sources = files(
  'charset.c',
  'edc.c',
  'edf.c',
  'edf_follow.c',
  'edf_reply.c',
  'effects.c',
  'qedd9008.c',
  'walldisplay.c',
)

proto = declare_dependency(
  link_with: static_library('proto', proto_sources, include_directories: top),
  include_directories: top,
)
