package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.testing.App;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class RetrierTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder()
            .add(ErrorKind.class, Handle.on(IOException.class, error -> ErrorKind.UNAVAILABLE))
            .build();

    private final Retrier retrier = Retrier.builder(REGISTRY)
            .backOff(Duration.ofMillis(1), Duration.ofMillis(2))
            .build();
    private final AtomicInteger calls = new AtomicInteger();

    private static HandledException failure(Object... properties) {
        return new HandledException("failed", null, properties);
    }

    private int attempts(Retrier used, RuntimeException error) {
        return attemptsThrough(
                body -> used.call(() -> {
                    body.run();
                    return null;
                }),
                error);
    }

    @Test
    void retriesOnlyWhatIsRetryable() {
        assertThat(attempts(retrier, failure(ErrorKind.UNAVAILABLE))).isEqualTo(3);
        assertThat(attempts(retrier, failure(ErrorKind.CONFLICT, RetryHint.yes())))
                .isEqualTo(3);
        assertThat(attempts(retrier, failure(ErrorKind.UNAVAILABLE, RetryHint.no())))
                .isEqualTo(1);
        assertThat(attempts(retrier, new IllegalStateException())).isEqualTo(1);
    }

    @Test
    void retriesATimeoutOnlyForAnIdempotentCallHoweverItIsWrapped() {
        for (RuntimeException timeout : List.of(
                failure(ErrorKind.TIMEOUT),
                Problem.of(ErrorKind.UNAVAILABLE).toException(failure(ErrorKind.TIMEOUT)))) {
            assertThat(attempts(retrier, timeout)).isEqualTo(1);
            assertThat(attempts(retrier.idempotent(), timeout)).isEqualTo(3);
        }
    }

    @Test
    void anUnknownEffectIsRetriedOnlyForAnIdempotentCallAndNeverAgainstAHint() {
        assertThat(Stream.of(
                                failure(ErrorKind.UPSTREAM_FAILED, Effect.UNKNOWN),
                                failure(ErrorKind.UNAVAILABLE, RetryHint.yes(), Effect.UNKNOWN),
                                failure(ErrorKind.UPSTREAM_FAILED, Effect.UNKNOWN, RetryHint.no()),
                                Problem.of(ErrorKind.INTERNAL).toException(failure(Effect.UNKNOWN, RetryHint.no())),
                                failure(ErrorKind.TIMEOUT, Effect.NONE),
                                failure(ErrorKind.CONFLICT, Effect.NONE),
                                Problem.of(ErrorKind.TIMEOUT)
                                        .toException(failure(RetryHint.after(Duration.ofHours(1)))))
                        .map(error -> attempts(retrier, error) + " " + attempts(retrier.idempotent(), error)))
                .containsExactly("1 3", "1 3", "1 1", "1 1", "3 3", "1 1", "1 1");
    }

    @Test
    void reactorAndThePredicateGoByTheEffectToo() throws NoSuchMethodException {
        RuntimeException cut = failure(ErrorKind.UNAVAILABLE, Effect.UNKNOWN);
        Method method = Annotated.class.getMethod("plain", Runnable.class);

        assertThat(Stream.of(retrier, retrier.idempotent())
                        .map(used -> attemptsThrough(
                                body -> Mono.fromRunnable(body)
                                        .retryWhen(ReactorRetry.of(used))
                                        .block(),
                                cut)))
                .containsExactly(1, 3);
        assertThat(new RetryablePredicate(REGISTRY, new StandardEnvironment()).shouldRetry(method, cut))
                .isFalse();
        assertThat(new RetryablePredicate.Idempotent(REGISTRY, new StandardEnvironment()).shouldRetry(method, cut))
                .isTrue();
    }

    @Test
    void rethrowsTheLastFailureItselfEvenIfChecked() {
        assertThatThrownBy(() -> retrier.call(() -> {
                    throw new IOException("attempt " + calls.incrementAndGet());
                }))
                .isExactlyInstanceOf(IOException.class)
                .hasMessage("attempt 3");
    }

    @Test
    void isNeverEarlierThanTheStatedWait() {
        List<Long> times = new ArrayList<>();
        Duration wait = Duration.ofNanos(60_400_000);

        assertThat(retrier.call(() -> {
                    times.add(System.nanoTime());
                    if (times.size() == 1) {
                        throw failure(RateLimit.after(wait));
                    }
                    return "done";
                }))
                .isEqualTo("done");
        assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(wait.toNanos());
    }

    @Test
    void givesUpAtOnceWhereTheWaitIsPastTheBudget() {
        assertThat(attempts(retrier, failure(RateLimit.after(Duration.ofSeconds(31)))))
                .isEqualTo(1);
    }

    @Test
    void theBackOffDoublesWithJitterUpToItsMaximum() {
        Retrier patient = Retrier.builder(REGISTRY)
                .maxAttempts(2_000)
                .backOff(Duration.ofSeconds(1), Duration.ofSeconds(6))
                .build();
        RetrySchedule schedule = patient.schedule();
        List<Long> delays = Stream.generate(
                        () -> schedule.delayAfter(new IOException()).toMillis())
                .limit(1_500)
                .toList();

        assertThat(delays.get(0)).isBetween(500L, 1_000L);
        assertThat(delays.get(2)).isBetween(2_000L, 4_000L);
        assertThat(delays.subList(3, 1_500)).allMatch(delay -> delay >= 3_000 && delay <= 6_000);
        assertThat(new HashSet<>(delays)).hasSizeGreaterThan(100);
    }

    @Test
    void anInterruptEndsTheWaitAndStaysFlagged() throws Exception {
        RuntimeException limited = failure(RateLimit.after(Duration.ofSeconds(25)));
        CompletableFuture<List<Object>> ended = new CompletableFuture<>();
        Thread caller = new Thread(() -> ended.complete(
                List.of(attempts(retrier, limited), Thread.currentThread().isInterrupted())));
        caller.start();
        Awaitility.await().until(() -> caller.getState() == Thread.State.TIMED_WAITING);
        caller.interrupt();

        assertThat(ended.get(20, TimeUnit.SECONDS)).containsExactly(1, true);
    }

    @Test
    void reactorFollowsTheSamePolicyForEachSubscription() {
        RuntimeException limited = failure(RateLimit.after(Duration.ofSeconds(10)));
        Mono<Object> call = Mono.error(() -> {
                    calls.incrementAndGet();
                    return limited;
                })
                .retryWhen(ReactorRetry.of(retrier));

        for (int subscription = 1; subscription <= 2; subscription++) {
            StepVerifier.withVirtualTime(() -> call)
                    .expectSubscription()
                    .expectNoEvent(Duration.ofMillis(19_999))
                    .thenAwait(Duration.ofSeconds(3))
                    .expectErrorMatches(limited::equals)
                    .verify(Duration.ofSeconds(20));
            assertThat(calls).hasValue(3 * subscription);
        }
        StepVerifier.create(Mono.error(new IllegalStateException()).retryWhen(ReactorRetry.of(retrier)))
                .verifyError(IllegalStateException.class);
    }

    @EnableResilientMethods
    static class Resilient {}

    static class Annotated {

        @Retryable(predicate = RetryablePredicate.class, delay = 5, maxRetries = 2)
        public void plain(Runnable body) {
            body.run();
        }

        @Retryable(predicate = RetryablePredicate.Idempotent.class, delayString = "${delay}", maxRetries = 2)
        public void idempotent(Runnable body) {
            body.run();
        }
    }

    @Test
    void thePredicateNeverLetsTheAnnotationComeEarly() {
        try (App app = App.start(
                null,
                Resilient.class,
                Annotated.class,
                "delay=20ms",
                "handled.retry.max-attempts=2",
                "handled.retry.initial-back-off=1ms")) {
            Annotated annotated = app.bean(Annotated.class);
            List<RuntimeException> errors = List.of(
                    failure(ErrorKind.NOT_FOUND),
                    failure(ErrorKind.TIMEOUT),
                    failure(RateLimit.after(Duration.ofMillis(5))),
                    failure(RateLimit.after(Duration.ofMillis(20))));

            assertThat(errors.stream().map(error -> attemptsThrough(annotated::plain, error)))
                    .containsExactly(1, 1, 3, 1);
            assertThat(errors.stream().map(error -> attemptsThrough(annotated::idempotent, error)))
                    .containsExactly(1, 3, 3, 3);
            assertThat(attempts(app.bean(Retrier.class), failure(ErrorKind.UNAVAILABLE)))
                    .isEqualTo(2);
        }
    }

    private int attemptsThrough(Consumer<Runnable> method, RuntimeException error) {
        calls.set(0);
        assertThatThrownBy(() -> method.accept(() -> {
                    calls.incrementAndGet();
                    throw error;
                }))
                .isSameAs(error);
        return calls.get();
    }
}
