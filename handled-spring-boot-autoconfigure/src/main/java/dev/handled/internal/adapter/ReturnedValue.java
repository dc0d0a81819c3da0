package dev.handled.internal.adapter;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;

/** What a controller returned, bare or in an entity, and the type that it was declared with. */
public record ReturnedValue(@Nullable Object value, ResolvableType type) {

    public static @Nullable Object body(@Nullable Object value) {
        return value instanceof HttpEntity<?> entity ? entity.getBody() : value;
    }

    /** Whether the starter, and not a message converter, must write this value. */
    public static boolean isResultOrProblem(@Nullable Object value) {
        return body(value) instanceof Result || errorIn(value) != null;
    }

    /** Returns the error of an {@code Err}, or a returned problem with its entity's headers and error status; else null. Either may be in an {@code Optional}. */
    public static @Nullable Object errorIn(@Nullable Object value) {
        Object body = body(value) instanceof Optional<?> optional ? optional.orElse(null) : body(value);
        if (!(body instanceof Problem problem)) {
            return body instanceof Result.Err<?, ?> failed ? failed.error() : null;
        }
        Problem sent =
                value instanceof HttpEntity<?> entity && !entity.getHeaders().isEmpty()
                        ? problem.with(entity.getHeaders())
                        : problem;
        return value instanceof ResponseEntity<?> entity
                        && entity.getStatusCode().isError()
                ? Problem.of(entity.getStatusCode()).with(sent)
                : sent;
    }

    public ResolvableType bodyType() {
        return value instanceof HttpEntity ? type.as(HttpEntity.class).getGeneric() : type;
    }

    /** Replaces the body with a publisher of the same element type, keeping the declared type. */
    public ReturnedValue withPublisher(Object publisher) {
        return new ReturnedValue(
                withBody(publisher, inner -> ResolvableType.forClass(Object.class))
                        .value(),
                type);
    }

    /**
     * Replaces the body, keeping an entity's status and headers. {@code retype} derives the new body type from the
     * current one.
     */
    public ReturnedValue withBody(@Nullable Object body, UnaryOperator<ResolvableType> retype) {
        ResolvableType inner = retype.apply(bodyType());
        if (value instanceof ResponseEntity<?> entity) {
            return new ReturnedValue(
                    new ResponseEntity<>(body, entity.getHeaders(), entity.getStatusCode()),
                    ResolvableType.forClassWithGenerics(ResponseEntity.class, inner));
        }
        return value instanceof HttpEntity<?> entity
                ? new ReturnedValue(
                        new HttpEntity<>(body, entity.getHeaders()),
                        ResolvableType.forClassWithGenerics(HttpEntity.class, inner))
                : new ReturnedValue(body, inner);
    }
}
