package dev.handled.internal.openapi;

import dev.handled.internal.catalog.Catalog;
import dev.handled.internal.http.TypeLinks;
import dev.handled.internal.http.Wordings;
import dev.handled.internal.pages.CodeEntry;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.lang.annotation.Annotation;
import java.lang.reflect.TypeVariable;
import java.net.URI;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOperationComponentsCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springdoc.core.utils.SpringDocAnnotationsUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Lists an operation's problems by status. A status has one open schema, with the members of all its codes: a reply of that
 * status with a code that the operation does not name must be valid too, and a generated client must read it.
 */
public final class OperationProblems implements GlobalOperationComponentsCustomizer {

    private static final int CODES_IN_A_NAME = 3;

    private final NamedProblems named;
    private final ApplicationContext context;
    private final @Nullable URI typeBaseUri;
    private final boolean sendsProblems;

    public OperationProblems(
            Catalog catalog, ApplicationContext context, @Nullable URI typeBaseUri, boolean sendsProblems) {
        this.named = new NamedProblems(catalog, context);
        this.context = context;
        this.typeBaseUri = typeBaseUri;
        this.sendsProblems = sendsProblems;
    }

    /** Springdoc calls the other method in place of this one. */
    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        return operation;
    }

    @Override
    public @Nullable Operation customize(@Nullable Operation operation, Components components, HandlerMethod handler) {
        if (operation == null || operation.getResponses() == null) {
            return operation; // an earlier customizer has hidden it
        }
        boolean hasInput = operation.getRequestBody() != null || !CollectionUtils.isEmpty(operation.getParameters());
        CodeEntry.of(named.of(handler, hasInput)).stream()
                .collect(Collectors.groupingBy(CodeEntry::status, TreeMap::new, Collectors.toList()))
                .forEach((status, entries) -> operation
                        .getResponses()
                        .computeIfAbsent(status.toString(), key -> response(entries, components)));
        return operation;
    }

    private ApiResponse response(List<CodeEntry> entries, Components components) {
        ApiResponse response = new ApiResponse()
                .description(entries.stream()
                        .map(entry ->
                                "`" + entry.code() + "`: " + entry.description().orElse(entry.title()))
                        .collect(Collectors.joining("\n\n")));
        if (entries.stream().anyMatch(CodeEntry::waits)) {
            response.addHeaderObject("Retry-After", ProblemOpenApi.retryAfter());
        }
        if (sendsProblems) {
            MediaType body = new MediaType().schema(new Schema<>().$ref(schemaFor(entries, components)));
            TypeLinks pages = context.getBeanProvider(TypeLinks.class).getIfUnique();
            entries.forEach(entry -> body.addExamples(
                    entry.code(),
                    new Example()
                            .summary(entry.code())
                            .value(entry.example(
                                    Wordings.type(entry.code(), entry.status(), typeBaseUri, pages), "/example"))));
            response.content(new Content().addMediaType("application/problem+json", body));
        }
        return response;
    }

    private String schemaFor(List<CodeEntry> entries, Components components) {
        ProblemOpenApi.addSchema(components);
        Map<String, ResolvableType> members = new LinkedHashMap<>();
        entries.forEach(entry -> entry.members().forEach((name, type) -> members.merge(name, type, CodeEntry::common)));
        if (members.isEmpty()) {
            return ProblemOpenApi.SCHEMA;
        }
        ObjectSchema own = new ObjectSchema();
        members.forEach((name, type) -> own.addProperty(name, schemaOf(type, components)));
        Schema<?> schema = new Schema<>(version())
                .addAllOfItem(new Schema<>(version()).$ref(ProblemOpenApi.SCHEMA))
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

    private Schema<?> schemaOf(ResolvableType type, Components components) {
        Schema<?> schema = type.toClass() == Object.class
                ? null
                : SpringDocAnnotationsUtils.extractSchema(
                        components,
                        type.getType() instanceof TypeVariable ? type.toClass() : type.getType(),
                        null,
                        new Annotation[0],
                        version());
        return schema != null ? schema : new Schema<>(version());
    }

    private SpecVersion version() {
        return context.getBeanProvider(SpringDocConfigProperties.class).stream()
                        .anyMatch(SpringDocConfigProperties::isOpenapi31)
                ? SpecVersion.V31
                : SpecVersion.V30;
    }
}
