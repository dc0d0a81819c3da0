package dev.handled.bench;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.bench.BenchApplication.QuotaException;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One lookup. In each registry one handle is for the quota; the others answer the same property for other errors. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class LookupBenchmark {

    private static final RateLimit LIMIT = RateLimit.after(BenchApplication.WAIT);
    private static final List<Class<? extends Throwable>> UNRELATED = List.of(
            SQLException.class,
            EOFException.class,
            ArithmeticException.class,
            TimeoutException.class,
            ConnectException.class,
            ClassCastException.class,
            SecurityException.class);

    private final HandleRegistry ten = registry(10, true);
    private final HandleRegistry twenty = registry(20, true);
    private final HandleRegistry twentyLambdas = registry(20, false);
    private final HandleRegistry thousand = registry(1_000, true);
    private final Throwable depth3 = wrapped(new QuotaException(), 3);
    private final Throwable depth10 = wrapped(new QuotaException(), 10);
    private final Throwable depth100 = wrapped(new QuotaException(), 100);
    private final Throwable unknown = HandledException.context("loading", wrapped(new IOException(), 2));
    private final Problem problem = Problem.of(ErrorKind.NOT_FOUND).code("order_missing");

    private static HandleRegistry registry(int handles, boolean indexed) {
        HandleRegistry.Builder builder = HandleRegistry.builder();
        for (int i = 0; i < handles; i++) {
            Class<? extends Throwable> type =
                    i < handles - 1 ? UNRELATED.get(i % UNRELATED.size()) : QuotaException.class;
            Handle<RateLimit> opaque = error -> type.isInstance(error) ? Optional.of(LIMIT) : Optional.empty();
            builder.add(RateLimit.class, indexed ? Handle.on(type, error -> LIMIT) : opaque);
        }
        return builder.build();
    }

    private static Throwable wrapped(Throwable root, int links) {
        Throwable error = root;
        for (int i = 1; i < links; i++) {
            error = i % 2 == 0
                    ? new CompletionException("wrapper", error)
                    : new IllegalStateException("wrapper", error);
        }
        return error;
    }

    @Benchmark
    public Optional<RateLimit> hit() {
        return twenty.handle(depth3, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> miss() {
        return twenty.handle(unknown, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> hitAmongPlainLambdas() {
        return twentyLambdas.handle(depth3, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> handWritten() {
        for (Throwable link = depth3; link != null; link = link.getCause()) {
            if (link instanceof QuotaException) {
                return Optional.of(LIMIT);
            }
        }
        return Optional.empty();
    }

    @Benchmark
    public Optional<RateLimit> handles10() {
        return ten.handle(depth3, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> handles1000() {
        return thousand.handle(depth3, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> depth10() {
        return twenty.handle(depth10, RateLimit.class);
    }

    @Benchmark
    public Optional<RateLimit> depth100() {
        return twenty.handle(depth100, RateLimit.class);
    }

    @Benchmark
    public Outcome wholeDecision() {
        return Outcome.of(twenty, depth3);
    }

    @Benchmark
    public Throwable exceptionWithStackTrace() {
        return problem.toException();
    }

    @Benchmark
    public Throwable exceptionStackless() {
        return problem.toStacklessException();
    }
}
