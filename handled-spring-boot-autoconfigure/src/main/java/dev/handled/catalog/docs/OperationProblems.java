package dev.handled.catalog.docs;

import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.util.CollectionUtils;
import org.springframework.web.method.HandlerMethod;

/** Adds each operation's problems to the OpenAPI document, grouped by status, and the components for their codes. */
final class OperationProblems implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {

    private static final String CODES = "x-problem-codes";

    /** An operation's problems, and the statuses that the application has documented itself. */
    private record Pending(List<DefaultProblemType<?>> problems, Map<Integer, OwnResponse> own) {}

    /** Responses are added once the document is complete, so that the application's own schemas keep their names. */
    private final Map<Operation, Pending> pending = Collections.synchronizedMap(new IdentityHashMap<>());

    private final DefaultProblemCatalog catalog;
    private final HandlerProblemFinder finder;
    private final Function<Components, ErrorResponseFactory> responseFactories;

    OperationProblems(
            DefaultProblemCatalog catalog,
            ApplicationContext context,
            Function<Components, ErrorResponseFactory> responseFactories) {
        this.catalog = catalog;
        this.finder = new HandlerProblemFinder(catalog, context);
        this.responseFactories = responseFactories;
    }

    @Override
    public @Nullable Operation customize(@Nullable Operation operation, HandlerMethod handler) {
        if (operation != null) { // an earlier customizer may have hidden it
            boolean hasInput =
                    operation.getRequestBody() != null || !CollectionUtils.isEmpty(operation.getParameters());
            Pending found =
                    pending.computeIfAbsent(operation, first -> new Pending(new ArrayList<>(), new TreeMap<>()));
            found.problems().addAll(finder.of(handler, hasInput));
            OwnResponse.of(handler, status -> finder.isSentByTheStarter(status, handler))
                    .forEach(found.own()::putIfAbsent);
        }
        return operation;
    }

    @Override
    public void customise(OpenAPI document) {
        if (document.getPaths() == null || document.getComponents() == null) {
            return;
        }
        ErrorResponseFactory factory = responseFactories.apply(document.getComponents());
        List<DefaultProblemType<?>> listed = new ArrayList<>();
        document.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .filter(operation -> operation.getResponses() != null)
                .forEach(operation -> Optional.ofNullable(pending.remove(operation))
                        .ifPresent(found -> listed.addAll(addAll(found, operation, factory))));
        factory.addCodes(
                listed,
                catalog.declared().stream()
                        .<DefaultProblemType<?>>map(catalog::asSent)
                        .toList());
    }

    /** Returns the problems that the responses list. */
    private List<DefaultProblemType<?>> addAll(Pending found, Operation operation, ErrorResponseFactory factory) {
        ApiResponses responses = operation.getResponses();
        List<DefaultProblemType<?>> listed = new ArrayList<>();
        Set<Integer> statuses = new TreeSet<>(found.own().keySet());
        found.problems().forEach(problem -> statuses.add(problem.status()));
        for (int status : statuses) {
            List<DefaultProblemType<?>> problems = found.problems().stream()
                    .filter(problem -> problem.status() == status)
                    .toList();
            List<DefaultProblemType<?>> orGeneral =
                    problems.isEmpty() ? List.of(catalog.asSent(BuiltInCodes.forStatus(status))) : problems;
            String key = Integer.toString(status);
            ApiResponse own = responses.get(key);
            OwnResponse extent = own != null ? found.own().get(status) : null;
            if (own == null || extent == null) {
                if (!problems.isEmpty()) {
                    add(responses, key, factory.response(problems, operation));
                }
            } else if (extent == OwnResponse.DESCRIPTION) { // springdoc has given it the schema of a success
                problems = orGeneral;
                ApiResponse generated = factory.response(problems, operation);
                Optional.ofNullable(own.getHeaders()).ifPresent(headers -> headers.forEach(generated::addHeaderObject));
                responses.put(
                        key,
                        generated
                                .description(own.getDescription())
                                .links(own.getLinks())
                                .extensions(own.getExtensions()));
            } else if (extent == OwnResponse.CONTENT) {
                addSchemas(own, factory.response(orGeneral, operation).getContent());
            }
            ApiResponse response = responses.get(key);
            if (response != null && response.get$ref() == null && !problems.isEmpty()) {
                response.addExtension(
                        CODES,
                        problems.stream()
                                .map(problem -> problem.code())
                                .distinct()
                                .sorted()
                                .toList());
            }
            listed.addAll(problems);
        }
        return listed;
    }

    private static void addSchemas(ApiResponse own, @Nullable Content generated) {
        if (own.getContent() != null && generated != null) {
            MediaType first = generated.values().iterator().next();
            own.getContent()
                    .forEach((type, body) ->
                            body.setSchema(generated.getOrDefault(type, first).getSchema()));
        }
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
}
