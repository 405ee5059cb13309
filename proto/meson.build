proto_sources = files(
  'charset.c',
  'effects.c',
)

proto = declare_dependency(
  link_with: static_library('proto', proto_sources, include_directories: top),
  include_directories: top,
)
