package dev.handled.testing;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** One application for each stack, started when a test first needs it. */
public final class Apps implements AutoCloseable {

    private final Map<Stack, App> started = new EnumMap<>(Stack.class);
    private final Object[] parts;

    public Apps(Object... parts) {
        this.parts = parts;
    }

    public App on(Stack stack) {
        return started.computeIfAbsent(stack, key -> App.start(stack, parts));
    }

    /** Repeats each row for each stack, which becomes its first argument. */
    public static Stream<Arguments> onEachStack(Arguments... rows) {
        return Arrays.stream(Stack.values())
                .flatMap(stack -> Arrays.stream(rows)
                        .map(row -> Arguments.of(Stream.concat(Stream.of(stack), Arrays.stream(row.get()))
                                .toArray())));
    }

    @Override
    public void close() {
        started.values().forEach(App::close);
    }
}
