package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.converter.ResolvedSchema;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.lang.reflect.TypeVariable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Lists an operation's problems by status. A status has one open schema, with the members of all its codes: a reply of that
 * status with a code that the operation does not name must be valid too, and a generated client must read it.
 */
final class OperationProblems implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {

    private static final int CODES_IN_A_NAME = 3;

    /** Responses are made once the document is whole, so that the application's own schemas have taken their names. */
    private final Map<Operation, List<DefaultProblemType<?>>> pending =
            Collections.synchronizedMap(new IdentityHashMap<>());

    private final HandlerProblemFinder named;
    private final ApplicationContext context;
    private final @Nullable URI typeBaseUri;
    private final boolean sendsProblems;

    public OperationProblems(
            DefaultProblemCatalog catalog,
            ApplicationContext context,
            @Nullable URI typeBaseUri,
            boolean sendsProblems) {
        this.named = new HandlerProblemFinder(catalog, context);
        this.context = context;
        this.typeBaseUri = typeBaseUri;
        this.sendsProblems = sendsProblems;
    }

    @Override
    public @Nullable Operation customize(@Nullable Operation operation, HandlerMethod handler) {
        if (operation != null) { // an earlier customizer may have hidden it
            boolean hasInput =
                    operation.getRequestBody() != null || !CollectionUtils.isEmpty(operation.getParameters());
            Set<String> own = HandlerProblemFinder.documentedStatuses(handler);
            named.of(handler, hasInput).stream()
                    .filter(problem -> !own.contains(Integer.toString(problem.status())))
                    .forEach(problem -> pending.computeIfAbsent(operation, first -> new ArrayList<>())
                            .add(problem));
        }
        return operation;
    }

    @Override
    public void customise(OpenAPI document) {
        if (document.getPaths() == null || document.getComponents() == null) {
            return;
        }
        document.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .filter(operation -> operation.getResponses() != null)
                .forEach(operation ->
                        CodeEntry.of(Objects.requireNonNullElse(pending.remove(operation), List.of())).stream()
                                .collect(Collectors.groupingBy(CodeEntry::status, TreeMap::new, Collectors.toList()))
                                .forEach((status, entries) -> add(
                                        operation.getResponses(),
                                        status.toString(),
                                        response(entries, document.getComponents()))));
    }

    /** Springdoc gives the response of an advice to every operation, as one shared object. The default stays last. */
    private static void add(ApiResponses responses, String status, ApiResponse ours) {
        ApiResponse advices = responses.get(status);
        if (advices != null && advices.get$ref() != null) {
            return;
        }
        if (advices != null) {
            Content both = new Content();
            Stream.of(advices.getContent(), ours.getContent())
                    .filter(Objects::nonNull)
                    .forEach(content -> content.forEach((type, body) -> both.merge(
                            type,
                            body,
                            (theirs, own) -> own.schema(new Schema<>()
                                    .addAnyOfItem(theirs.getSchema())
                                    .addAnyOfItem(own.getSchema())))));
            ours.content(both.isEmpty() ? null : both)
                    .description(advices.getDescription() + "\n\n" + ours.getDescription());
            Optional.ofNullable(advices.getHeaders()).ifPresent(headers -> headers.forEach(ours::addHeaderObject));
        }
        responses.put(status, ours);
        Optional.ofNullable(responses.remove(ApiResponses.DEFAULT))
                .ifPresent(last -> responses.put(ApiResponses.DEFAULT, last));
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
                                    ProblemTypeUris.type(entry.code(), entry.status(), typeBaseUri, pages),
                                    "/example"))));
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

    /** A member stays untyped where another type of the document has its type's name. */
    @SuppressWarnings("rawtypes") // Swagger declares its maps of schemas raw
    private Schema<?> schemaOf(ResolvableType type, Components components) {
        ResolvedSchema resolved = type.toClass() == Object.class
                ? null
                : ModelConverters.getInstance(version() == SpecVersion.V31)
                        .resolveAsResolvedSchema(new AnnotatedType(
                                        type.getType() instanceof TypeVariable ? type.toClass() : type.getType())
                                .resolveAsRef(true));
        if (resolved == null
                || resolved.schema == null
                || resolved.referencedSchemas.entrySet().stream()
                        .anyMatch(each -> !shape(each.getValue())
                                .equals(shape(components.getSchemas().getOrDefault(each.getKey(), each.getValue()))))) {
            return new Schema<>(version());
        }
        resolved.referencedSchemas.forEach(components.getSchemas()::putIfAbsent);
        return resolved.schema;
    }

    /** Leaves out what springdoc adds to a schema, such as constraints and descriptions. */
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

    private SpecVersion version() {
        return context.getBeanProvider(SpringDocConfigProperties.class).stream()
                        .anyMatch(SpringDocConfigProperties::isOpenapi31)
                ? SpecVersion.V31
                : SpecVersion.V30;
    }
}
