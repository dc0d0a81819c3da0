package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpStatus;

class EffectTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder()
            .add(Effect.class, Handle.on(EOFException.class, error -> Effect.NONE))
            .addBuiltIn("io", Effect.class, Handle.on(IOException.class, error -> Effect.UNKNOWN))
            .build();

    private static HandledException failure(Throwable cause, Object... properties) {
        return new HandledException("failed", cause, properties);
    }

    private static HandledException all(Object... members) {
        return HandledException.all(List.of(members));
    }

    static Stream<Arguments> effects() {
        HandledException none = failure(null, ErrorKind.UNAVAILABLE, Effect.NONE);
        HandledException timeout = failure(null, ErrorKind.TIMEOUT);
        return Stream.of(
                arguments("nothing stated", failure(null, ErrorKind.UNAVAILABLE), null),
                arguments("through a barrier", failure(new IOException(), ErrorKind.INTERNAL), Effect.UNKNOWN),
                arguments("the outermost decides", failure(new IOException(), Effect.NONE), Effect.NONE),
                arguments("a handle overrules a built-in", new EOFException(), Effect.NONE),
                arguments(
                        "a later one in a problem replaces",
                        Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN).with(Effect.NONE),
                        Effect.NONE),
                arguments("a timeout anywhere", failure(timeout, ErrorKind.UNAVAILABLE), Effect.UNKNOWN),
                arguments("an exact 408", failure(null, HttpStatus.REQUEST_TIMEOUT), Effect.UNKNOWN),
                arguments("a timeout around a statement", failure(none, ErrorKind.TIMEOUT), Effect.NONE),
                arguments("one unknown member", all(none, new IOException(), none), Effect.UNKNOWN),
                arguments("one member that timed out", all(none, timeout), Effect.UNKNOWN),
                arguments("one silent member", all(none, new IllegalStateException()), null),
                arguments("no member had any", all(none, new EOFException()), Effect.NONE));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void effects(String rule, Object error, Effect expected) {
        assertThat(Outcome.of(REGISTRY, error).effect()).isEqualTo(Optional.ofNullable(expected));
    }
}
