package dev.handled.catalog.docs;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.converter.ResolvedSchema;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;

/** Builds the schemas of error bodies, and adds the named ones to one document's components. */
record ProblemSchemas(Components components, SpecVersion version, boolean includeLimits) {

    /** Not "Problem", which an application may well have as a type of its own. */
    private static final String PROBLEM = "HandledProblem";

    private static final int CODES_IN_A_NAME = 3;

    /**
     * Returns one open schema with the JSON fields of all these codes, because a response with a code that the operation does
     * not list must also be valid, and readable by a generated client.
     */
    Schema<?> ofResponse(List<CodeEntry> entries) {
        return new Schema<>().$ref(nameFor(entries));
    }

    Optional<String> firstRequiredField(Schema<?> body) {
        Schema<?> named = body.get$ref() != null && components.getSchemas() != null
                ? components.getSchemas().get(body.get$ref().replace(Components.COMPONENTS_SCHEMAS_REF, ""))
                : body;
        return Optional.ofNullable(named != null ? CollectionUtils.firstElement(named.getRequired()) : null);
    }

    /** The envelope's component is never narrowed, since successes may share it. */
    Schema<?> ofEnvelope(Type envelope) {
        ResolvableType type = ResolvableType.forType(envelope);
        // Swagger would give a subclass of a map the property "empty".
        return Map.class.isAssignableFrom(type.toClass())
                ? new ObjectSchema().additionalProperties(true)
                : ofField(type);
    }

    private String nameFor(List<CodeEntry> entries) {
        components.addSchemas(PROBLEM, problem(violation()));
        Map<String, ResolvableType> members = new LinkedHashMap<>();
        entries.forEach(entry -> entry.members().forEach((name, type) -> members.merge(name, type, CodeEntry::common)));
        if (members.isEmpty()) {
            return PROBLEM;
        }
        ObjectSchema own = new ObjectSchema();
        members.forEach((name, type) -> own.addProperty(name, ofField(type)));
        Schema<?> schema = new Schema<>(version)
                .addAllOfItem(new Schema<>(version).$ref(PROBLEM))
                .addAllOfItem(own);
        String stem = entries.stream()
                .filter(entry -> !entry.members().isEmpty())
                .limit(CODES_IN_A_NAME)
                .map(entry -> Arrays.stream(entry.code().split("[^A-Za-z0-9]+", -1))
                        .map(StringUtils::capitalize)
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("Or", "", "Problem"));
        String name = stem;
        for (int i = 2; !schema.equals(components.getSchemas().computeIfAbsent(name, free -> schema)); i++) {
            name = stem + i;
        }
        return name;
    }

    /**
     * Returns an untyped schema if the document already has a different schema with the same name as the field's type.
     */
    @SuppressWarnings("rawtypes") // Swagger declares its maps of schemas raw
    Schema<?> ofField(ResolvableType type) {
        ResolvedSchema resolved = type.toClass() == Object.class
                ? null
                : ModelConverters.getInstance(version == SpecVersion.V31)
                        .resolveAsResolvedSchema(new AnnotatedType(
                                        type.getType() instanceof TypeVariable ? type.toClass() : type.getType())
                                .resolveAsRef(true));
        if (components.getSchemas() == null) {
            components.setSchemas(new LinkedHashMap<>());
        }
        if (resolved == null
                || resolved.schema == null
                || resolved.referencedSchemas.entrySet().stream()
                        .anyMatch(each -> !shape(each.getValue())
                                .equals(shape(components.getSchemas().getOrDefault(each.getKey(), each.getValue()))))) {
            return new Schema<>(version);
        }
        resolved.referencedSchemas.forEach(components.getSchemas()::putIfAbsent);
        return resolved.schema;
    }

    /**
     * Reduces a schema to its structure for comparison, ignoring what springdoc adds, such as constraints and
     * descriptions.
     */
    private static List<Object> shape(@Nullable Schema<?> schema) {
        if (schema == null) {
            return List.of();
        }
        Map<String, List<Object>> properties = new HashMap<>();
        if (schema.getProperties() != null) {
            schema.getProperties().forEach((name, property) -> properties.put(name, shape(property)));
        }
        Set<@Nullable String> types = new HashSet<>(Objects.requireNonNullElse(schema.getTypes(), Set.of()));
        types.add(schema.getType());
        types.removeAll(Arrays.asList(null, "null", "object"));
        return List.of(
                types,
                String.valueOf(schema.get$ref()),
                String.valueOf(schema.getEnum()),
                properties,
                shape(schema.getItems()));
    }

    /** Returns the standard fields, with this schema for an entry of {@code errors}. */
    static ObjectSchema problem(Schema<?> violation) {
        ObjectSchema problem = new ObjectSchema();
        problem.setDescription("An RFC 9457 problem. It may have further fields.");
        problem.addProperty("type", text("Identifies the kind of problem.").format("uri-reference"));
        problem.addProperty("title", text("Sums up the kind of problem."));
        problem.addProperty("status", new IntegerSchema().description("The HTTP status."));
        problem.addProperty("detail", text("Explains this occurrence."));
        problem.addProperty("instance", text("The path of the request.").format("uri-reference"));
        problem.addProperty("code", text("A stable error code that clients can match on."));
        problem.addProperty(
                "retryable", new BooleanSchema().description("Whether trying again can help. Absent means no."));
        problem.addProperty("retryAfter", count().description("Seconds to wait before trying again."));
        problem.addProperty(
                "errors",
                new ArraySchema().items(violation).maxItems(100).description("The invalid values in the request."));
        problem.addProperty("errorsOmitted", count().description("The number of invalid values that are not listed."));
        problem.addProperty("traceId", text("The id of the request's trace."));
        problem.addProperty("errorId", text("Identifies a server error in the service's log."));
        problem.setRequired(List.of("title", "status", "instance", "code"));
        return problem;
    }

    Schema<?> violation() {
        ObjectSchema violation = new ObjectSchema();
        violation.addProperty("pointer", text("A JSON pointer into the body; empty for the whole body."));
        violation.addProperty("parameter", text("The name of a query, path, form or cookie parameter."));
        violation.addProperty("header", text("The name of a header."));
        violation.addProperty("code", text("A stable name for the rule that was broken."));
        violation.addProperty("detail", text("What is wrong."));
        violation.addProperty(
                "allowed",
                new ArraySchema().items(new Schema<>()).description("The first 20 values that an enum takes."));
        violation.addProperty("format", text("The pattern that a date or time must have."));
        if (includeLimits) {
            violation.addProperty("min", new NumberSchema().description("The constraint's lower limit."));
            violation.addProperty("max", new NumberSchema().description("The constraint's upper limit."));
            violation.addProperty(
                    "inclusive", new BooleanSchema().description("False if the limit itself is not allowed."));
        }
        violation.setRequired(List.of("code", "detail"));
        return violation;
    }

    private static Schema<?> text(String description) {
        return new StringSchema().description(description);
    }

    static Schema<?> count() {
        return new IntegerSchema().minimum(BigDecimal.ZERO);
    }
}
