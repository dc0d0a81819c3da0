package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.boot.logging.LogLevel;

/** Parses {@code handled.log-levels}. An exact status, such as 404, takes precedence over a range, such as 4xx. */
final class LogLevels {

    private LogLevels() {}

    public static Map<Integer, LogLevel> byStatus(Map<String, LogLevel> configured) {
        Map<Integer, LogLevel> levels = new HashMap<>();
        configured.forEach((key, level) -> {
            if (key.matches("[45]\\d\\d")) {
                levels.put(Integer.valueOf(key), level);
            } else if (key.matches("[45][xX]{2}")) {
                int first = (key.charAt(0) - '0') * 100;
                IntStream.range(first, first + 100).forEach(status -> levels.putIfAbsent(status, level));
            } else {
                throw new InvalidConfigurationException(
                        "handled.log-levels has the key '" + key + "', which is no error status.",
                        "Use a status from 400 to 599, or 4xx or 5xx.");
            }
        });
        return levels;
    }
}
