package dev.handled.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.util.ObjectUtils;

/** Finds where some fields of a JSON object have gone, after the application has given that object another shape. */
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
        missing.removeIf(field -> field.inList() || StandardFields.NAMES.contains(field.name()));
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

    Stream<String> pathsInTheTarget() {
        return traced.stream().flatMap(this::copiesOf).map(JsonField::path);
    }

    private Stream<JsonField> copiesOf(JsonField field) {
        // Numbers and booleans are often equal by chance, so one that has kept its name is not looked for elsewhere.
        boolean keptItsName = candidates.stream().anyMatch(each -> each.isNamedLike(field) && each.hasValueOf(field));
        boolean knownByValue = !ObjectUtils.isEmpty(field.value())
                && !(keptItsName && (field.value() instanceof Number || field.value() instanceof Boolean))
                && missing.stream().noneMatch(field::hasValueOf);
        List<JsonField> copies = candidates.stream()
                .filter(each -> each.hasValueOf(field)
                        ? knownByValue || each.isNamedLike(field)
                        : !keptItsName && isReworded(each, field))
                .toList();
        return copies.isEmpty() ? field.children().stream().flatMap(this::copiesOf) : copies.stream();
    }

    private boolean isReworded(JsonField candidate, JsonField field) {
        return candidate.isNamedLike(field)
                && !candidate.inList()
                && missing.stream().noneMatch(candidate::hasValueOf);
    }
}
