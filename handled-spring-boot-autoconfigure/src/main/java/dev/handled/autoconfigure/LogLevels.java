package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.boot.logging.LogLevel;

/** Parses {@code handled.log-levels}. An exact status, such as 404, takes precedence over a range, such as 4xx. */
final class LogLevels {

    private LogLevels() {}

    public static Map<Integer, LogLevel> byStatus(Map<String, LogLevel> configured) {
        Map<Integer, LogLevel> levels = new HashMap<>();
        configured.forEach((key, level) -> {
            Set<Integer> statuses = statuses(key, "handled.log-levels has the key");
            for (int status : statuses) {
                levels.merge(status, level, (earlier, later) -> statuses.size() == 1 ? later : earlier);
            }
        });
        return levels;
    }

    /** Reads a status, or a range such as 4xx. The subject starts the error message. */
    static Set<Integer> statuses(String text, String subject) {
        if (!text.matches("[45](\\d\\d|[xX]{2})")) {
            throw new InvalidConfigurationException(
                    subject + " '" + text + "', which is not an error status.",
                    "Use a status from 400 to 599, or 4xx or 5xx.");
        }
        int first = (text.charAt(0) - '0') * 100;
        return Character.isDigit(text.charAt(1))
                ? Set.of(Integer.valueOf(text))
                : IntStream.range(first, first + 100).boxed().collect(Collectors.toSet());
    }
}
