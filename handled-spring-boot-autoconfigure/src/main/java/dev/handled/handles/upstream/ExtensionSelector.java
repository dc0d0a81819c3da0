package dev.handled.handles.upstream;

import dev.handled.internal.model.FieldOriginHeaders;
import dev.handled.internal.model.StandardFields;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.property.Extension;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Selects the extensions to pass on from the fields of a called service's problem.
 *
 * @param shadowed an envelope's extensions that are not among those fields, because they have a standard field's name
 */
record ExtensionSelector(FieldOriginHeaders origins, List<Extension> shadowed) {

    static final ExtensionSelector UNRESTRICTED = new ExtensionSelector(FieldOriginHeaders.NONE, List.of());

    private static final OnceOnlyWarnings WARNINGS = new OnceOnlyWarnings();

    /** Selects the error's own, and warns of those whose origin is not known. */
    List<Extension> ofTheError(Map<String, Object> fields) {
        List<String> uncertain =
                all(fields).map(Extension::name).filter(origins::isUncertain).toList();
        if (!uncertain.isEmpty()) {
            WARNINGS.once(
                    "The fields " + JsonObject.plain(uncertain) + " of a called service's "
                            + JsonObject.plain(String.valueOf(fields.get("code")))
                            + " are held back, as they may describe that service. Either they are not the error's Extensions,"
                            + " or its ProblemFormat has renamed or overwritten them. List only those that your clients may see"
                            + " in the mapping's 'members' or in toProblem(fields). The list may be empty",
                    null);
        }
        warnOfMissingShadowed(origins.own());
        return all(fields)
                .filter(field -> !origins.isLocal(field.name()) && !origins.isUncertain(field.name()))
                .toList();
    }

    List<Extension> named(Collection<String> names, Map<String, Object> fields) {
        warnOfMissingShadowed(names);
        return all(fields).filter(field -> names.contains(field.name())).toList();
    }

    /** The header always has {@code code}, and {@code errors} are passed on in any case. */
    private void warnOfMissingShadowed(Collection<String> wanted) {
        List<String> missing = wanted.stream()
                .filter(name -> origins.own().contains(name) && StandardFields.NAMES.contains(name))
                .filter(name -> !name.equals("code") && !name.equals("errors"))
                .filter(name ->
                        shadowed.stream().noneMatch(field -> field.name().equals(name)))
                .sorted()
                .toList();
        if (!missing.isEmpty()) {
            WARNINGS.once(
                    "A called service's Extensions " + missing
                            + " are not passed on, as standard fields have those names."
                            + " Have your UpstreamFormat return the error's own fields in a map under 'extensions'",
                    null);
        }
    }

    private Stream<Extension> all(Map<String, Object> fields) {
        return Stream.concat(
                fields.entrySet().stream()
                        .filter(field -> !field.getKey().isBlank() && !StandardFields.NAMES.contains(field.getKey()))
                        .map(field -> new Extension(field.getKey(), field.getValue())),
                shadowed.stream());
    }
}
