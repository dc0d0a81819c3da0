package dev.handled.autoconfigure;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties.Mapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns {@code handled.mappings} into handles. Only the mapping for an exception's nearest superclass applies. */
final class ExceptionMappings {

    private final List<MappingEntry> entries = new ArrayList<>();

    public ExceptionMappings(List<Mapping> mappings, @Nullable ClassLoader loader) {
        Map<Class<?>, String> names = new HashMap<>();
        for (Mapping mapping : mappings) {
            MappingEntry entry = new MappingEntry("handled.mappings[" + entries.size() + "]", mapping, loader);
            String earlier = names.putIfAbsent(entry.type, entry.name);
            if (earlier != null) {
                throw new InvalidConfigurationException(
                        entry.name + " maps " + entry.type.getName() + ", as " + earlier + " does already.",
                        "Merge the two entries.");
            }
            entries.add(entry);
        }
    }

    public List<DefaultProblemType<?>> declared() {
        return entries.stream()
                .<DefaultProblemType<?>>map(entry -> entry.declared)
                .toList();
    }

    List<Class<?>> types() {
        return entries.stream().<Class<?>>map(entry -> entry.type).toList();
    }

    public void addTo(HandleRegistry.Builder registry) {
        for (MappingEntry entry : entries) {
            List<Class<?>> nearer = types().stream()
                    .filter(type -> type != entry.type && entry.type.isAssignableFrom(type))
                    .toList();
            registry.add(
                    entry.name,
                    Handleable.class,
                    Handle.on(entry.type, error -> isAny(error, nearer) ? null : entry.answer(error)));
        }
    }

    private static boolean isAny(Throwable error, List<Class<?>> types) {
        for (Class<?> type : types) {
            if (type.isInstance(error)) {
                return true;
            }
        }
        return false;
    }
}
