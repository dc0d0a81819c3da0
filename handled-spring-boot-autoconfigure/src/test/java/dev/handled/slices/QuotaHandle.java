package dev.handled.slices;

import dev.handled.Handle;
import dev.handled.property.RateLimit;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Component;

@Component
class QuotaHandle implements Handle<RateLimit> {

    @Override
    public Optional<RateLimit> handle(Throwable error) {
        return error instanceof ArithmeticException
                ? Optional.of(RateLimit.after(Duration.ofSeconds(30)))
                : Optional.empty();
    }
}
