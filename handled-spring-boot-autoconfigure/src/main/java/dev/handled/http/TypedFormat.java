package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** A format whose body's type is known. */
record TypedFormat(Type type, ProblemFormat format) implements ProblemFormat {

    @Override
    public @Nullable Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange) {
        return format.body(problem, outcome, exchange);
    }

    @Override
    public MediaType contentType() {
        return format.contentType();
    }

    @Override
    public MediaType contentType(Outcome outcome, ProblemExchange exchange) {
        return format.contentType(outcome, exchange);
    }

    @Override
    public Optional<Type> bodyType() {
        return Optional.of(type);
    }
}
