package dev.handled.ai;

import dev.handled.outcome.FailedOperation;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reports a tool's failure, and writes it as the JSON object that a model reads. */
final class ToolErrors {

    private final Supplier<OutcomeResolver> resolver;
    private final Supplier<JsonMapper> mapper;

    /** Tools are wrapped while the beans are being created, so these are looked up at the first failure. */
    ToolErrors(BeanFactory beans) {
        this.resolver = SingletonSupplier.of(() -> beans.getBean(OutcomeResolver.class));
        this.mapper = SingletonSupplier.of(
                () -> beans.getBeanProvider(JsonMapper.class).getIfUnique(JsonMapper::shared));
    }

    String textFor(Throwable failure, ToolDefinition tool) {
        return textFor(failure, tool.name(), tool.inputSchema(), true);
    }

    String textFor(Throwable failure, String tool, String inputSchema, boolean mayHaveWritten) {
        FailedOperation operation = FailedOperation.in(LocaleContextHolder.getLocale())
                .mayHaveWritten(mayHaveWritten)
                .withNamedArguments();
        Outcome outcome = resolver.get().resolve(failure, operation);
        Optional<String> errorId = resolver.get().report(outcome, () -> "Tool " + tool);
        Map<String, Object> fields =
                resolver.get().fields(outcome, resolver.get().explain(outcome, operation), errorId);
        if (!outcome.violations().isEmpty() && fields.get("errors") instanceof List<?> entries) {
            fields.put("errors", SchemaNames.inPointers(entries, inputSchema));
        }
        return mapper.get()
                .writer()
                .without(SerializationFeature.WRAP_ROOT_VALUE)
                .writeValueAsString(fields);
    }

    /** Whether the tool made this {@code McpError} itself. The SDK's client makes one of another server's error, with its text. */
    static boolean isDeliberate(@Nullable Throwable failure) {
        return failure != null
                && failure.getClass().getName().equals("io.modelcontextprotocol.spec.McpError")
                && Stream.of(failure.getStackTrace())
                        .limit(1)
                        .noneMatch(frame -> frame.getClassName().endsWith(".McpClientSession"));
    }

    /** Returns the failure for an argument that cannot be converted. Jackson's message quotes the value, so it is not kept. */
    static RuntimeException unconvertible(String argument, @Nullable Throwable failure) {
        String pointer = "/" + argument
                + (jacksonsIn(failure) instanceof JacksonException fault
                        ? fault.getPath().stream()
                                .map(step -> "/"
                                        + (step.getPropertyName() != null ? step.getPropertyName() : step.getIndex()))
                                .collect(Collectors.joining())
                        : "");
        return invalid(Violation.pointer(pointer, "type_mismatch", "has the wrong type or format"));
    }

    static RuntimeException missing(String argument) {
        return invalid(Violation.pointer("/" + argument, "required", "is required"));
    }

    private static RuntimeException invalid(Violation violation) {
        return Problem.of(ErrorKind.INVALID_INPUT).with(violation).toStacklessException();
    }

    /** Spring AI wraps Jackson's exception at most once. */
    private static @Nullable Throwable jacksonsIn(@Nullable Throwable failure) {
        return failure == null || failure instanceof JacksonException ? failure : failure.getCause();
    }
}
