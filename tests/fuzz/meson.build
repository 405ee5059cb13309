# One program holds every target. Any compiler builds them and replays their seeds.
fuzz_targets = static_library(
  'fuzz', 'entry.c', 'files.c', 'fixture.c', 'fuzz.c', 'lcdd.c', 'notify.c', 'panels.c', 'requests.c', 'wire.c',
  dependencies: api,
  build_by_default: false,
)

replay = executable(
  'test-fuzz-seeds', 'replay.c',
  c_args: '-DFUZZ_SEEDS="@0@"'.format(meson.current_source_dir() / 'seeds'),
  link_whole: fuzz_targets,
  dependencies: [api, cmocka],
  build_by_default: false,
)
test('fuzz-seeds', replay, suite: 'unit', protocol: 'tap', env: ['CMOCKA_MESSAGE_OUTPUT=TAP'], timeout: 300)

if cc.get_id() == 'clang'
  executable(
    'fuzzer',
    link_args: '-fsanitize=fuzzer',
    link_whole: fuzz_targets,
    dependencies: api,
    build_by_default: false,
  )
endif
