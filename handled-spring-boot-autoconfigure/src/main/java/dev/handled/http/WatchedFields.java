package dev.handled.http;

import dev.handled.internal.model.FieldReads;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The fields that a {@link ProblemFormat} is given. One that it has not read cannot be in its envelope. */
@SuppressWarnings("serial")
final class WatchedFields extends LinkedHashMap<String, Object> implements FieldReads {

    private final Set<Object> asked = new HashSet<>();
    private boolean copied;

    WatchedFields(Map<String, Object> fields) {
        super(fields);
    }

    @Override
    public boolean byName(String name) {
        return asked.contains(name);
    }

    @Override
    public int maxCopies(String name) {
        return (byName(name) ? 1 : 0) + (copied ? 1 : 0);
    }

    @Override
    public @Nullable Object get(Object name) {
        asked.add(name);
        return super.get(name);
    }

    @Override
    public Object getOrDefault(Object name, Object otherwise) {
        asked.add(name);
        return super.getOrDefault(name, otherwise);
    }

    @Override
    public @Nullable Object remove(Object name) {
        asked.add(name);
        return super.remove(name);
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        copied = true;
        return super.entrySet();
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super Object> action) {
        copied = true;
        super.forEach(action);
    }
}
