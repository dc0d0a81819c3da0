package dev.handled.catalog.docs;

import dev.handled.Result;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.Violation;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.util.CollectionUtils;

/** Describes the error responses of one OpenAPI document, and adds the schemas that they need to its components. */
final class ErrorResponseFactory {

    private final ProblemSchemas schemas;
    private final ErrorBodies bodies;
    private final MessageLookup messages;
    private final Function<CodeEntry, @Nullable String> typeUris;

    ErrorResponseFactory(
            ProblemSchemas schemas,
            ErrorBodies bodies,
            MessageLookup messages,
            Function<CodeEntry, @Nullable String> typeUris) {
        this.schemas = schemas;
        this.bodies = bodies;
        this.messages = messages;
        this.typeUris = typeUris;
    }

    /** Describes the problems of one status, with an example for each code, and a further one for each constant that differs. */
    ApiResponse response(List<DefaultProblemType<?>> problems, Operation operation) {
        List<CodeEntry> entries = CodeEntry.of(problems);
        List<CodeEntry> variants = entries.stream()
                .flatMap(entry -> entry.variants().stream())
                .map(this::translated)
                .toList();
        ApiResponse response = new ApiResponse()
                .description(variants.stream()
                        .map(entry -> "`" + entry.code() + "`: "
                                + (bodies.hasFormat()
                                        ? entry.summary().replace(BuiltInCodes.ABOUT_ERRORS, "")
                                        : entry.summary()))
                        .distinct()
                        .collect(Collectors.joining("\n\n")));
        if (entries.stream().anyMatch(CodeEntry::waits)) {
            response.addHeaderObject("Retry-After", retryAfter());
        }
        Content content = content(entries);
        for (CodeEntry variant : variants) {
            for (ErrorBodies.Body body : bodiesOf(variant, violationOf(operation))) {
                addExample(content.get(body.contentType()), variant, body);
            }
        }
        return response.content(content.isEmpty() ? null : content);
    }

    /** Describes the failures that an operation does not list, of which these are typical. */
    ApiResponse defaultResponse(List<DefaultProblemType<?>> typical) {
        Content content = content(CodeEntry.of(typical));
        return new ApiResponse()
                .description("The request failed.")
                .addHeaderObject("Retry-After", retryAfter())
                .content(content.isEmpty() ? null : content);
    }

    /**
     * Adds the components for the listed codes.
     *
     * @param declared all problems, since a field is required only if each declaration of its code has it
     */
    void addCodes(List<DefaultProblemType<?>> listed, List<DefaultProblemType<?>> declared) {
        Map<String, List<DefaultProblemType<?>>> byCode = new TreeMap<>();
        listed.forEach(problem -> byCode.computeIfAbsent(problem.code(), code -> new ArrayList<>())
                .add(problem));
        List<CodeEntry> standard = new ArrayList<>();
        boolean codesAreSent = !byCode.isEmpty();
        for (List<DefaultProblemType<?>> same : byCode.values()) {
            CodeEntry entry = translated(CodeEntry.merged(same));
            List<ErrorBodies.Body> sent = bodiesOf(entry);
            codesAreSent &= !sent.isEmpty() && sent.stream().allMatch(body -> body.shows(entry.code()));
            if (sent.stream().anyMatch(ErrorBodies.Body::standard)) {
                standard.add(entry);
            }
        }
        CodeComponents components = new CodeComponents(schemas);
        if (codesAreSent) {
            components.addEnum(List.copyOf(byCode.keySet()));
        }
        components.addUnion(standard, declared);
    }

    private Content content(List<CodeEntry> entries) {
        Map<String, List<CodeEntry>> standard = new LinkedHashMap<>();
        Set<String> enveloped = new LinkedHashSet<>();
        for (CodeEntry entry : entries) {
            entry.variants().stream()
                    .flatMap(variant -> bodiesOf(translated(variant)).stream())
                    .forEach(body -> {
                        if (body.standard()) {
                            standard.computeIfAbsent(body.contentType(), type -> new ArrayList<>())
                                    .add(entry);
                        } else {
                            enveloped.add(body.contentType());
                        }
                    });
        }
        Content content = new Content();
        enveloped.forEach(type -> content.put(
                type,
                new MediaType().schema(schemas.ofEnvelope(bodies.envelope().orElseThrow()))));
        standard.forEach((type, sent) -> content.merge(
                type,
                new MediaType()
                        .schema(schemas.ofResponse(sent.stream().distinct().toList())),
                (envelope, own) -> own.schema(
                        new Schema<>().addAnyOfItem(envelope.getSchema()).addAnyOfItem(own.getSchema()))));
        return content;
    }

    private static void addExample(@Nullable MediaType content, CodeEntry entry, ErrorBodies.Body body) {
        if (content == null || body.example() == null) {
            return;
        }
        // As a tree, an envelope keeps its nulls, which springdoc would drop from a map.
        Object value = body.standard()
                ? body.example()
                : Result.of(() -> Json.mapper().readTree(JsonObject.plain(body.example())))
                        .orElseThrow();
        Map<String, Example> earlier = Objects.requireNonNullElse(content.getExamples(), Map.of());
        if (earlier.values().stream()
                .noneMatch(other -> entry.code().equals(other.getSummary()) && value.equals(other.getValue()))) {
            String stem = Objects.requireNonNullElse(entry.declarations().get(0).constant(), entry.code());
            String name = earlier.containsKey(entry.code()) ? stem : entry.code();
            for (int i = 2; earlier.containsKey(name); i++) {
                name = stem + "_" + i;
            }
            content.addExamples(name, new Example().summary(entry.code()).value(value));
        }
    }

    private CodeEntry translated(CodeEntry entry) {
        return entry.translated(messages, LocaleContextHolder::getLocale);
    }

    private List<ErrorBodies.Body> bodiesOf(CodeEntry entry) {
        return bodiesOf(entry, CodeEntry.ANY_VIOLATION);
    }

    private List<ErrorBodies.Body> bodiesOf(CodeEntry entry, Violation violation) {
        return bodies.of(
                entry,
                entry.example(typeUris.apply(entry), "/example", violation),
                violation,
                LocaleContextHolder::getLocale);
    }

    /** Names a value that the operation has: a required field of its body, else a parameter, else the whole body. */
    private Violation violationOf(Operation operation) {
        Optional<String> field = Optional.ofNullable(operation.getRequestBody())
                .map(RequestBody::getContent)
                .flatMap(content -> content.values().stream().findFirst())
                .map(MediaType::getSchema)
                .flatMap(schemas::firstRequiredField);
        if (field.isPresent()) {
            return Violation.pointer("/" + field.get(), "invalid", "is not valid");
        }
        Parameter first =
                operation.getRequestBody() == null ? CollectionUtils.firstElement(operation.getParameters()) : null;
        if (first == null || first.getName() == null) {
            return Violation.pointer("", "invalid", "is not valid");
        }
        return new Violation(
                "header".equals(first.getIn()) ? Violation.In.HEADER : Violation.In.PARAMETER,
                first.getName(),
                "invalid",
                "is not valid");
    }

    private static Header retryAfter() {
        return new Header()
                .description("Seconds to wait before trying again, where that is known.")
                .schema(ProblemSchemas.count());
    }
}
