package dev.handled.internal.text;

import dev.handled.internal.model.InvalidConfigurationException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Collectors;
import org.springframework.core.env.Environment;

/** The server-sent event that ends a failed stream. */
public record ErrorEvent(String name) {

    public static final String SETTING = "handled.sse.error-event";

    public ErrorEvent {
        if (!name.matches("[\\w.-]+")) {
            throw new InvalidConfigurationException(
                    SETTING + " is '" + name + "'.", "Name the event in letters, digits and . _ -, such as problem.");
        }
    }

    /** An empty value counts as not set. */
    public static Optional<ErrorEvent> in(Environment environment) {
        return Optional.of(environment.getProperty(SETTING, "").strip())
                .filter(name -> !name.isEmpty())
                .map(ErrorEvent::new);
    }

    /** Each line of the body becomes a data line, which a client joins again. */
    public byte[] with(byte[] body) {
        return new String(body, StandardCharsets.UTF_8)
                .lines()
                .collect(Collectors.joining("\ndata: ", "event: " + name + "\ndata: ", "\n\n"))
                .getBytes(StandardCharsets.UTF_8);
    }
}
