package dev.handled.internal.model;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds where some fields of a JSON object have gone, after the application has given that object another shape. What it finds is
 * removed from a response, so both the name and the value must match. It does not find a field that was renamed or computed.
 */
final class FieldTracer {

    private final List<JsonField> traced;

    /** The source's other fields. */
    private final List<JsonField> others;

    /** The target's fields that are not plainly one of the others. */
    private final List<JsonField> candidates;

    FieldTracer(Set<String> paths, JsonField source, JsonField target) {
        this.traced = source.descendants()
                .filter(field -> paths.contains(field.path()))
                .toList();
        this.others = source.descendants()
                .filter(field -> paths.stream().noneMatch(path -> overlap(path + "/", field.path() + "/")))
                .toList();
        this.candidates = candidatesIn(target).toList();
    }

    private static boolean overlap(String path, String other) {
        return path.startsWith(other) || other.startsWith(path);
    }

    private Stream<JsonField> candidatesIn(JsonField parent) {
        return parent.children().stream()
                .filter(field -> others.stream()
                        .noneMatch(
                                other -> field.hasValueOf(other) && (field.isContainer() || field.isNamedLike(other))))
                .flatMap(field -> Stream.concat(Stream.of(field), candidatesIn(field)));
    }

    Stream<String> pathsInTheTarget(FieldReads reads) {
        return traced.stream().flatMap(field -> copiesOf(field, reads)).map(JsonField::path);
    }

    /** Finds nothing if there are more matches than the format can have copied, as one of them is then the error's own. */
    private Stream<JsonField> copiesOf(JsonField field, FieldReads reads) {
        boolean mayBeRenamed = reads.byName(field.name());
        List<JsonField> matches = candidates.stream()
                .filter(each -> each.isCopyOf(field) || (mayBeRenamed && each.hasValueOf(field)))
                .toList();
        return matches.size() <= reads.maxCopies(field.name())
                ? matches.stream().filter(each -> each.isCopyOf(field))
                : Stream.empty();
    }
}
