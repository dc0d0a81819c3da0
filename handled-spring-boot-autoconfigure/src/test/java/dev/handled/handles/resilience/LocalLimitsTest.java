package dev.handled.handles.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import io.github.bucket4j.Bucket;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import io.github.resilience4j.core.IntervalFunction;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.RateLimiterRegistry;
import io.github.resilience4j.timelimiter.TimeLimiter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.context.annotation.Bean;
import org.springframework.resilience.annotation.ConcurrencyLimit;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import reactor.core.publisher.Mono;

class LocalLimitsTest {

    private static final RateLimiterConfig HOURLY = RateLimiterConfig.custom()
            .limitForPeriod(1)
            .limitRefreshPeriod(Duration.ofHours(1))
            .timeoutDuration(Duration.ZERO)
            .build();

    @AutoClose
    private static final App APP = App.start(null, Limits.class, Single.class);

    @EnableResilientMethods
    static class Limits {

        @Bean
        RateLimiterRegistry limiters() {
            return RateLimiterRegistry.of(HOURLY);
        }

        @Bean
        CircuitBreakerRegistry breakers() {
            CircuitBreakerRegistry registry = CircuitBreakerRegistry.of(CircuitBreakerConfig.custom()
                    .waitIntervalFunctionInOpenState(IntervalFunction.ofExponentialBackoff(Duration.ofHours(1), 2))
                    .build());
            registry.circuitBreaker("early");
            return registry;
        }
    }

    static class Single {
        @ConcurrencyLimit(limit = 1, policy = ConcurrencyLimit.ThrottlePolicy.REJECT)
        public void run(Runnable inside) {
            inside.run();
        }
    }

    /** Gives the status, and the wait in minutes rounded up. */
    private static String answer(ThrowingCallable call) {
        Outcome outcome = Outcome.of(APP.bean(HandleRegistry.class), catchThrowable(call));
        return outcome.status()
                + outcome.retryAfter()
                        .map(wait -> " " + wait.plusMinutes(1).minusNanos(1).toMinutes())
                        .orElse("");
    }

    private static String exhaust(RateLimiter limiter) {
        limiter.executeRunnable(() -> {});
        return answer(() -> limiter.executeRunnable(() -> {}));
    }

    @Test
    void aLimiterGivesItsWaitWhereTheRegistryKnowsIt() {
        RateLimiterRegistry limiters = APP.bean(RateLimiterRegistry.class);

        assertThat(exhaust(limiters.rateLimiter("known"))).isEqualTo("429 60");
        assertThat(exhaust(RateLimiter.of("loose", HOURLY))).isEqualTo("429");
        assertThat(limiters.find("loose")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"early", "late"})
    void anOpenBreakerGivesTheTimeUntilItTriesAgain(String name) {
        CircuitBreaker breaker = APP.bean(CircuitBreakerRegistry.class).circuitBreaker(name);

        breaker.transitionToOpenState();
        assertThat(answer(breaker::acquirePermission)).isEqualTo("503 60");
        breaker.transitionToHalfOpenState();
        breaker.transitionToOpenState();
        assertThat(answer(breaker::acquirePermission)).isEqualTo("503 120");
        breaker.transitionToClosedState();
        breaker.transitionToOpenState();
        assertThat(answer(breaker::acquirePermission)).isEqualTo("503 60");
        breaker.transitionToForcedOpenState();
        assertThat(answer(breaker::acquirePermission)).isEqualTo("503");
    }

    @Test
    void theWaitIsTheOneThatTheBreakerChose() {
        CircuitBreakerRegistry breakers = APP.bean(CircuitBreakerRegistry.class);
        CircuitBreaker once = breakers.circuitBreaker("once");
        once.transitionToOpenStateFor(Duration.ofMinutes(10));
        AtomicLong drawn = new AtomicLong();
        CircuitBreaker varying = breakers.circuitBreaker(
                "varying",
                CircuitBreakerConfig.custom()
                        .waitIntervalFunctionInOpenState(
                                attempt -> drawn.addAndGet(Duration.ofMinutes(7).toMillis()))
                        .build());
        varying.transitionToOpenState();

        assertThat(answer(once::acquirePermission)).isEqualTo("503 10");
        assertThat(answer(varying::acquirePermission)).isEqualTo("503 7");
    }

    @Test
    void aBreakerOfAnotherMakeHasNoWait() {
        CircuitBreaker real = CircuitBreaker.ofDefaults("wrapped");
        real.transitionToOpenState();
        CircuitBreakerRegistry breakers = APP.bean(CircuitBreakerRegistry.class);
        breakers.circuitBreaker("wrapped");
        breakers.replace("wrapped", ProxyFactory.getProxy(CircuitBreaker.class, new SingletonTargetSource(real)));

        assertThat(answer(real::acquirePermission)).isEqualTo("503");
    }

    @Test
    void otherLimitsHaveNoWait() {
        Single single = APP.bean(Single.class);
        ThreadPoolTaskExecutor stopped = new ThreadPoolTaskExecutor();
        stopped.initialize();
        stopped.shutdown();

        assertThat(answer(Bulkhead.of(
                        "full", BulkheadConfig.custom().maxConcurrentCalls(0).build())::acquirePermission))
                .isEqualTo("503");
        assertThat(answer(() -> single.run(() -> single.run(() -> {})))).isEqualTo("503");
        assertThat(answer(() -> stopped.execute(() -> {}))).isEqualTo("503");
        assertThat(answer(() -> TimeLimiter.of(Duration.ofMillis(1)).executeFutureSupplier(CompletableFuture::new)))
                .isEqualTo("504");
        assertThat(answer(() -> Mono.never().timeout(Duration.ofMillis(1)).block()))
                .isEqualTo("504");
    }

    @Test
    void aRejectedProbeBecomesARateLimit() {
        Bucket bucket = Bucket.builder()
                .addLimit(limit -> limit.capacity(1).refillGreedy(1, Duration.ofHours(1)))
                .build();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bucket4jLimits.of(bucket.tryConsumeAndReturnRemaining(1)))
                .withMessageContaining("granted");
        assertThat(Bucket4jLimits.of(bucket.tryConsumeAndReturnRemaining(1))
                        .retryAfter()
                        .orElseThrow())
                .isBetween(Duration.ofMinutes(50), Duration.ofHours(1));
        assertThat(Bucket4jLimits.of(bucket.tryConsumeAndReturnRemaining(2))).isEqualTo(RateLimit.unknownWait());
    }
}
