package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.RateLimit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** An error with three variants, each of which decides for itself whether it has a rate limit. */
class HandleableVariantsTest {

    record Reply(int code) implements Handleable {
        @Override
        public List<?> properties() {
            return code == 429 ? List.of(RateLimit.after(Duration.ofMillis(42))) : List.of();
        }
    }

    static final class Throttled extends Exception implements Handle<RateLimit> {
        @Override
        public Optional<RateLimit> handle(Throwable error) {
            return Optional.of(RateLimit.after(Duration.ofMillis(84)));
        }
    }

    sealed interface AppError extends Handleable {
        record Plain() implements AppError {
            @Override
            public List<?> properties() {
                return List.of();
            }
        }

        record Replied(Reply reply) implements AppError {
            @Override
            public List<?> properties() {
                return List.of(reply);
            }
        }

        record Failed(Throttled exception) implements AppError {
            @Override
            public List<?> properties() {
                return List.of(exception);
            }
        }
    }

    private final HandleRegistry registry = HandleRegistry.builder().build();

    @Test
    void eachVariantDecidesLocally() {
        assertThat(registry.handle(new AppError.Plain(), RateLimit.class)).isEmpty();
        assertThat(registry.handle(new AppError.Replied(new Reply(500)), RateLimit.class))
                .isEmpty();
        assertThat(registry.handle(new AppError.Replied(new Reply(429)), RateLimit.class))
                .contains(RateLimit.after(Duration.ofMillis(42)));
        assertThat(registry.handle(new AppError.Failed(new Throttled()), RateLimit.class))
                .contains(RateLimit.after(Duration.ofMillis(84)));
    }

    @Test
    void handleResultLiftsTheRateLimitOutAndLeavesTheRestUntouched() {
        Result<String, AppError> limited = Result.err(new AppError.Failed(new Throttled()));
        Result<String, AppError> other = Result.err(new AppError.Plain());
        Result<String, AppError> fine = Result.ok("shipped");

        assertThat(registry.handleResult(limited, RateLimit.class))
                .isEqualTo(Result.err(RateLimit.after(Duration.ofMillis(84))));
        assertThat(registry.handleResult(other, RateLimit.class).orElseThrow()).isSameAs(other);
        assertThat(registry.handleResult(fine, RateLimit.class).orElseThrow()).isSameAs(fine);
    }
}
