package dev.handled.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.util.ObjectUtils;

/**
 * Finds where some fields of a JSON object have gone, after the application has given that object another shape. In doubt it finds
 * nothing, as what it finds is removed from a response.
 */
final class FieldTracer {

    private final List<JsonField> traced;

    /** The source's other fields. */
    private final List<JsonField> others;

    /** The target's fields that are not plainly one of the others. */
    private final List<JsonField> candidates = new ArrayList<>();

    /** The others that the target lacks under their names, and so may have under any name. */
    private final List<JsonField> missing;

    FieldTracer(Set<String> paths, JsonField source, JsonField target) {
        this.traced = source.descendants()
                .filter(field -> paths.contains(field.path()))
                .toList();
        this.others = source.descendants()
                .filter(field -> paths.stream().noneMatch(path -> overlap(path + "/", field.path() + "/")))
                .toList();
        this.missing = new ArrayList<>(others);
        missing.removeIf(field -> field.name().isEmpty() || StandardFields.NAMES.contains(field.name()));
        addCandidatesIn(target);
    }

    private static boolean overlap(String path, String other) {
        return path.startsWith(other) || other.startsWith(path);
    }

    private void addCandidatesIn(JsonField parent) {
        for (JsonField field : parent.children()) {
            List<JsonField> origins = others.stream()
                    .filter(other -> field.hasValueOf(other) && (field.isContainer() || field.isNamedLike(other)))
                    .toList();
            missing.removeAll(origins);
            if (origins.isEmpty()) {
                candidates.add(field);
                addCandidatesIn(field);
            }
        }
    }

    Stream<String> pathsInTheTarget(FieldReads reads) {
        return traced.stream()
                .flatMap(field -> copiesOf(field, reads.places(field.name()), reads.byName(field.name()), true))
                .map(JsonField::path);
    }

    /** More matches than {@code places} means that the error has that value too, so nothing is gained by removing it. */
    private Stream<JsonField> copiesOf(JsonField field, int places, boolean asked, boolean whole) {
        List<JsonField> copies = matching(each -> each.isNamedLike(field) && each.hasValueOf(field));
        if (copies.isEmpty() && asked && !ObjectUtils.isEmpty(field.value())) {
            copies = matching(each -> each.isNamedLike(field) && each.quotes(field) && !isMissing(each));
            // The numbers and booleans of an object that was taken apart are too often equal to others by chance.
            if (copies.isEmpty() && (whole || field.value() instanceof String) && !isMissing(field)) {
                copies = matching(each -> !each.name().isEmpty() && each.hasValueOf(field));
            }
        }
        if (copies.isEmpty()) {
            return field.children().stream().flatMap(child -> copiesOf(child, places, asked, false));
        }
        return copies.stream().map(JsonField::place).distinct().count() <= places ? copies.stream() : Stream.empty();
    }

    private List<JsonField> matching(Predicate<JsonField> test) {
        return candidates.stream().filter(test).toList();
    }

    private boolean isMissing(JsonField field) {
        return missing.stream().anyMatch(field::hasValueOf);
    }
}
