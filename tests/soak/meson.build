# With no arguments it is a short run, and so a test.
soak = executable(
  'soak', 'faults.c', 'reference.c', 'soak.c', 'traffic.c', '../unit/sign/world.c',
  dependencies: [api, cmocka], build_by_default: false,
)
test('soak', soak, suite: 'unit', protocol: 'tap', env: ['CMOCKA_MESSAGE_OUTPUT=TAP'], timeout: 300)
