# Benchmarks in simulated time. Each prints one JSON object a line; none is run as a test.
bench_rig = files('../unit/drivers/edf_rig.c', '../unit/drivers/rig.c')
foreach name, sources : {
  'beside-ticker': ['beside_ticker.c', '../unit/sign/world.c'],
  'frames': ['frames.c', 'least.c', bench_rig],
  'ticker': ['ticker.c', bench_rig],
}
  executable('bench-' + name, sources, dependencies: [api, cmocka], build_by_default: false)
endforeach

shared_module('stopwatch', 'stopwatch.c', name_prefix: '', build_by_default: false)
