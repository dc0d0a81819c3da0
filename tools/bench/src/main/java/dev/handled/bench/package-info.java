/** Benchmarks, a load test and a fuzzer. All their traffic stays on the loopback interface. */
@NullMarked
package dev.handled.bench;

import org.jspecify.annotations.NullMarked;
