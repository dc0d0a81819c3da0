package dev.handled.catalog.docs;

import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import dev.handled.internal.text.MessageLookup;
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
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.ResolvableType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Adds an operation's problems to the OpenAPI document, grouped by status. Each status has one open schema with the
 * JSON fields of all its codes, because a response with a code that the operation does not list must also be valid, and
 * readable by a generated client.
 */
final class OperationProblems implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {

    private static final int CODES_IN_A_NAME = 3;

    /** An operation's problems, and the statuses for which the application has written only a description. */
    private record Pending(List<DefaultProblemType<?>> problems, Set<Integer> described) {}

    /** Responses are added once the document is complete, so that the application's own schemas keep their names. */
    private final Map<Operation, Pending> pending = Collections.synchronizedMap(new IdentityHashMap<>());

    private final HandlerProblemFinder finder;
    private final ApplicationContext context;
    private final @Nullable URI typeBaseUri;
    private final boolean sendsProblems;

    public OperationProblems(
            DefaultProblemCatalog catalog,
            ApplicationContext context,
            @Nullable URI typeBaseUri,
            boolean sendsProblems) {
        this.finder = new HandlerProblemFinder(catalog, context);
        this.context = context;
        this.typeBaseUri = typeBaseUri;
        this.sendsProblems = sendsProblems;
    }

    @Override
    public @Nullable Operation customize(@Nullable Operation operation, HandlerMethod handler) {
        if (operation != null) { // an earlier customizer may have hidden it
            boolean hasInput =
                    operation.getRequestBody() != null || !CollectionUtils.isEmpty(operation.getParameters());
            Map<String, io.swagger.v3.oas.annotations.responses.ApiResponse> own =
                    HandlerProblemFinder.documentedResponses(handler);
            Pending found =
                    pending.computeIfAbsent(operation, first -> new Pending(new ArrayList<>(), new TreeSet<>()));
            own.values().stream()
                    .filter(response -> finder.lacksItsBody(response, handler))
                    .forEach(response -> found.described().add(Integer.valueOf(response.responseCode())));
            finder.of(handler, hasInput).stream()
                    .filter(problem -> !own.containsKey(Integer.toString(problem.status()))
                            || found.described().contains(problem.status()))
                    .forEach(found.problems()::add);
            found.described().stream()
                    .filter(status -> found.problems().stream().noneMatch(problem -> problem.status() == status))
                    .forEach(status -> found.problems().add(BuiltInCodes.forStatus(status)));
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
                .forEach(operation -> Optional.ofNullable(pending.remove(operation))
                        .ifPresent(found -> addAll(found, operation.getResponses(), document.getComponents())));
    }

    private void addAll(Pending found, ApiResponses responses, Components components) {
        MessageLookup messages = new MessageLookup(context);
        CodeEntry.of(found.problems()).stream()
                .map(entry -> entry.translated(messages, LocaleContextHolder::getLocale))
                .collect(Collectors.groupingBy(CodeEntry::status, TreeMap::new, Collectors.toList()))
                .forEach((status, entries) -> {
                    ApiResponse generated = response(entries, components);
                    ApiResponse described =
                            found.described().contains(status) ? responses.get(status.toString()) : null;
                    if (described == null) {
                        add(responses, status.toString(), generated);
                    } else { // springdoc has given it the schema of a success
                        Optional.ofNullable(described.getHeaders())
                                .ifPresent(headers -> headers.forEach(generated::addHeaderObject));
                        responses.put(
                                status.toString(),
                                generated
                                        .description(described.getDescription())
                                        .links(described.getLinks())
                                        .extensions(described.getExtensions()));
                    }
                });
    }

    /**
     * Merges the response with that of a {@code @ControllerAdvice}, which must not be modified because springdoc shares
     * one instance among all operations. The default response stays last.
     */
    private static void add(ApiResponses responses, String status, ApiResponse generated) {
        ApiResponse fromAdvice = responses.get(status);
        if (fromAdvice != null && fromAdvice.get$ref() != null) {
            return;
        }
        if (fromAdvice != null) {
            Content both = new Content();
            Stream.of(fromAdvice.getContent(), generated.getContent())
                    .filter(Objects::nonNull)
                    .forEach(content -> content.forEach((type, body) -> both.merge(
                            type,
                            body,
                            (adviceBody, own) -> own.schema(new Schema<>()
                                    .addAnyOfItem(adviceBody.getSchema())
                                    .addAnyOfItem(own.getSchema())))));
            generated
                    .content(both.isEmpty() ? null : both)
                    .description(fromAdvice.getDescription() + "\n\n" + generated.getDescription());
            Optional.ofNullable(fromAdvice.getHeaders())
                    .ifPresent(headers -> headers.forEach(generated::addHeaderObject));
        }
        responses.put(status, generated);
        Optional.ofNullable(responses.remove(ApiResponses.DEFAULT))
                .ifPresent(last -> responses.put(ApiResponses.DEFAULT, last));
    }

    private ApiResponse response(List<CodeEntry> entries, Components components) {
        ApiResponse response = new ApiResponse()
                .description(entries.stream()
                        .map(entry -> "`" + entry.code() + "`: " + entry.summary())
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

    /**
     * Returns an untyped schema if the document already has a different schema with the same name as the field's type.
     */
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

    private SpecVersion version() {
        return context.getBeanProvider(SpringDocConfigProperties.class).stream()
                        .anyMatch(SpringDocConfigProperties::isOpenapi31)
                ? SpecVersion.V31
                : SpecVersion.V30;
    }
}
