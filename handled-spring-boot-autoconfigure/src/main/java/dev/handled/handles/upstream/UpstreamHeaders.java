package dev.handled.handles.upstream;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The response headers from any HTTP client, keyed by lower-case name. */
final class UpstreamHeaders {

    private final Map<String, List<String>> values = new HashMap<>();

    private UpstreamHeaders() {}

    /**
     * Tolerates null names and values: {@code HttpURLConnection}, for example, stores the status line under a null
     * name.
     */
    static UpstreamHeaders of(@Nullable Iterable<? extends Map.Entry<String, ? extends Collection<String>>> entries) {
        UpstreamHeaders headers = new UpstreamHeaders();
        if (entries != null) {
            entries.forEach(entry -> headers.add(entry.getKey(), entry.getValue()));
        }
        return headers;
    }

    static UpstreamHeaders of(Set<String> names, Function<String, List<String>> values) {
        UpstreamHeaders headers = new UpstreamHeaders();
        names.forEach(name -> headers.add(name, values.apply(name)));
        return headers;
    }

    private void add(@Nullable String name, @Nullable Collection<String> more) {
        if (name != null && more != null) {
            List<String> present = values.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> new ArrayList<>());
            more.stream().filter(Objects::nonNull).map(String::strip).forEach(present::add);
        }
    }

    Set<String> names() {
        return values.keySet();
    }

    Stream<String> all(String name) {
        return values.getOrDefault(name, List.of()).stream();
    }
}
