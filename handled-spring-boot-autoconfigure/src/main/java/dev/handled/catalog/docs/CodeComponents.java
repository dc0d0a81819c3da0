package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemType;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Discriminator;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.Method;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * Adds the components that let a client compile against the codes. No response refers to them, because a generated Java client
 * would then fail on a code that is newer than it.
 */
record CodeComponents(ProblemSchemas schemas) {

    private static final String VIOLATION = "HandledViolation";

    void addEnum(List<String> codes) {
        schemas.components()
                .addSchemas(
                        "HandledCode",
                        new StringSchema()
                                ._enum(codes)
                                .description("The codes that the operations list. A response can have another code."));
    }

    /** Adds a flat schema for each code, and their union. */
    void addUnion(List<CodeEntry> entries, List<DefaultProblemType<?>> declared) {
        if (entries.isEmpty()) {
            return;
        }
        // A component of its own, so that generators keep the name that they give HandledProblem's inline schema.
        schemas.components().addSchemas(VIOLATION, schemas.violation().description("One invalid value in a request."));
        Discriminator byCode = new Discriminator().propertyName("code");
        Schema<?> union = new Schema<>(schemas.version())
                .discriminator(byCode)
                .description("A problem with a code that the operations list. A response can have another code.");
        for (CodeEntry entry : entries) {
            String name = nameOf(entry.code());
            schemas.components().addSchemas(name, flat(entry, declared));
            union.addOneOfItem(new Schema<>(schemas.version()).$ref(name));
            byCode.mapping(entry.code(), Components.COMPONENTS_SCHEMAS_REF + name);
        }
        schemas.components().addSchemas("HandledKnownProblem", union);
    }

    /** The name depends on the code alone. Generators drop punctuation, so a hash tells such a code from its look-alikes. */
    static String nameOf(String code) {
        String plain = code.replaceAll("[^A-Za-z0-9_]", "_");
        return "HandledError_" + plain
                + (plain.equals(code) ? "" : "_" + HexFormat.of().toHexDigits(code.hashCode()));
    }

    private Schema<?> flat(CodeEntry entry, List<DefaultProblemType<?>> declared) {
        ObjectSchema flat = ProblemSchemas.problem(new Schema<>(schemas.version()).$ref(VIOLATION));
        flat.getProperties().values().forEach(standard -> standard.setDescription(null)); // HandledProblem has them
        flat.description(entry.summary()).addProperty("code", new StringSchema().addEnumItem(entry.code()));
        List<DefaultProblemType<?>> sameCode = Stream.concat(
                        entry.declarations().stream(),
                        declared.stream().filter(each -> each.code().equals(entry.code())))
                .toList();
        entry.fields().forEach((name, type) -> {
            flat.addProperty(name, schemas.ofField(type));
            if (sameCode.stream().allMatch(each -> isNeverNull(each, name))) {
                flat.addRequiredItem(name);
            }
        });
        return flat;
    }

    /** A null field is left out of the body, and a built-in code is also sent for failures that have no such field. */
    private static boolean isNeverNull(DefaultProblemType<?> declared, String field) {
        Method accessor = declared.accessors().get(field);
        return accessor != null
                && accessor.getReturnType().isPrimitive()
                && declared.builtInCode().isEmpty();
    }
}
