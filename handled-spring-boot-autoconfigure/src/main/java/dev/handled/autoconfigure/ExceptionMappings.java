package dev.handled.autoconfigure;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties.Mapping;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns {@code handled.mappings} into handles. Only the most specific entry applies to an exception: that of its
 * upstream code or constraint, else of its SQL state, else of its nearest superclass.
 */
final class ExceptionMappings {

    private final List<MappingEntry> entries = new ArrayList<>();
    private final List<MappingEntry> forDatabase;

    ExceptionMappings(List<Mapping> mappings, @Nullable ClassLoader loader) {
        Map<String, String> names = new HashMap<>();
        for (Mapping mapping : mappings) {
            MappingEntry entry = new MappingEntry("handled.mappings[" + entries.size() + "]", mapping, loader);
            for (String subject : entry.subjects()) {
                String earlier = names.putIfAbsent(subject, entry.name);
                if (earlier != null) {
                    throw new InvalidConfigurationException(
                            entry.name + " maps " + subject + ", as " + earlier + " does already.",
                            "Merge the two entries.");
                }
            }
            entries.add(entry);
        }
        forDatabase = entries.stream().filter(MappingEntry::isForDatabase).toList();
    }

    /** Refuses to pass on a code that the starter itself sends, under its own name or one from {@code handled.codes}. */
    void checkUpstreamCodes(Collection<String> renamed) {
        for (MappingEntry entry : entries) {
            for (String code : entry.upstreamCodes) {
                if (renamed.contains(code)
                        || (code.equals(code.toLowerCase(Locale.ROOT))
                                && CodesSetting.isBuiltInCode(CodeRenames.key(code)))) {
                    throw new InvalidConfigurationException(
                            entry.name + " would pass on the built-in code '" + code
                                    + "', which a wrong base URL or a bug in this service gives too.",
                            "Give the error a code of its own in the called service. For a single call, throw upstreamProblem.toProblem().toException(e).");
                }
            }
        }
    }

    List<DefaultProblemType<?>> declaredByType() {
        return entries.stream()
                .filter(MappingEntry::isForException)
                .<DefaultProblemType<?>>map(entry -> entry.declared)
                .toList();
    }

    List<DefaultProblemType<?>> declaredByContent() {
        return entries.stream()
                .<DefaultProblemType<?>>flatMap(entry -> entry.isForDatabase()
                        ? Stream.of(entry.declared)
                        : entry.upstreamCodes.stream().map(entry::declaredFor))
                .toList();
    }

    List<Class<?>> types() {
        return entries.stream()
                .filter(MappingEntry::isForException)
                .<Class<?>>map(entry -> entry.type)
                .toList();
    }

    @SuppressWarnings("ReferenceEquality")
    void addTo(HandleRegistry.Builder registry, UpstreamCodeMatcher upstream) {
        entries.stream()
                .filter(entry -> !entry.upstreamCodes.isEmpty())
                .forEach(entry -> registry.add(
                        entry.name, Handleable.class, Handle.on(entry.type, error -> upstream.answer(entry, error))));
        for (MappingEntry entry :
                entries.stream().filter(each -> each.upstreamCodes.isEmpty()).toList()) {
            List<Class<?>> nearer = types().stream()
                    .filter(type -> type != entry.type && entry.type.isAssignableFrom(type))
                    .toList();
            Predicate<Throwable> applies = entry.isForDatabase()
                    ? error -> databaseEntryFor(error) == entry
                    : error -> !isAny(error, nearer) && databaseEntryFor(error) == null;
            registry.add(
                    entry.name,
                    Handleable.class,
                    Handle.on(entry.type, error -> applies.test(error) ? entry.answer(error) : null));
        }
    }

    private @Nullable MappingEntry databaseEntryFor(Throwable error) {
        DatabaseError failure = forDatabase.isEmpty() ? null : DatabaseError.in(error);
        if (failure == null) {
            return null;
        }
        MappingEntry byState = null;
        MappingEntry byBareName = null;
        for (MappingEntry entry : forDatabase) {
            if (entry.constraint != null && entry.constraint.equalsIgnoreCase(failure.constraint())) {
                return entry;
            }
            if (entry.constraint != null && byBareName == null && failure.isLike(entry.constraint)) {
                byBareName = entry;
            }
            if (entry.sqlState != null && entry.sqlState.equalsIgnoreCase(failure.state())) {
                byState = entry;
            }
        }
        return byBareName != null ? byBareName : byState;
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
