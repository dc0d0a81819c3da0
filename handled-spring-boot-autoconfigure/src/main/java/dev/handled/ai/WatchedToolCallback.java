package dev.handled.ai;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.metadata.ToolMetadata;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Makes every failure of a tool a {@link ToolExecutionException} with that tool's definition, and names an argument that could not
 * be converted, which Spring AI's exception does not.
 *
 * @param onFailure returns the exception to throw
 */
record WatchedToolCallback(
        ToolCallback tool, ToolErrors errors, Function<ToolExecutionException, RuntimeException> onFailure)
        implements ToolCallback {

    /** The error result of a tool on another MCP server, whose text that server has chosen for the model. */
    static final class RemoteFailure extends ToolExecutionException {

        private static final long serialVersionUID = 1L;

        RemoteFailure(ToolDefinition tool, Throwable cause) {
            super(tool, cause);
        }
    }

    @Override
    public ToolDefinition getToolDefinition() {
        return tool.getToolDefinition();
    }

    @Override
    public ToolMetadata getToolMetadata() {
        return tool.getToolMetadata();
    }

    @Override
    public String call(String input) {
        return watch(input, () -> tool.call(input));
    }

    @Override
    public String call(String input, @Nullable ToolContext context) {
        return watch(input, () -> tool.call(input, context));
    }

    private String watch(String input, Supplier<String> call) {
        // Spring AI would pass null, and the tool might write something before it fails on that.
        Optional<String> absent = isRemote()
                ? Optional.empty()
                : Result.of(() -> absentFrom(input)).orElse(Optional.empty());
        if (absent.isPresent()) {
            throw onFailure.apply(new ToolExecutionException(getToolDefinition(), ToolErrors.missing(absent.get())));
        }
        try {
            return ToolValues.withProblems(failure -> errors.textFor(failure, getToolDefinition()), call);
        } catch (ResultSerializers.ReturnedErrorException returned) {
            throw onFailure.apply(
                    new ToolExecutionException(getToolDefinition(), Objects.requireNonNull(returned.getCause())));
        } catch (RuntimeException thrown) {
            Throwable cause =
                    thrown instanceof ToolExecutionException && thrown.getCause() != null ? thrown.getCause() : thrown;
            if (isRemote()) {
                // Spring AI makes a bare IllegalStateException of an error result. Anything else is the call's own
                // failure.
                throw thrown instanceof ToolExecutionException
                                && cause.getClass() == IllegalStateException.class
                                && cause.getCause() == null
                        ? new RemoteFailure(getToolDefinition(), cause)
                        : thrown;
            }
            Throwable mistake = Result.of(() -> mistakeIn(input, cause, thrown instanceof ToolExecutionException))
                    .orElse(cause);
            throw onFailure.apply(new ToolExecutionException(getToolDefinition(), mistake));
        }
    }

    private boolean isRemote() {
        return tool.getClass().getName().startsWith("org.springframework.ai.mcp.");
    }

    private Optional<String> absentFrom(String input) {
        JsonNode arguments = JsonMapper.shared().readTree(input);
        return JsonMapper.shared()
                .readTree(getToolDefinition().inputSchema())
                .path("required")
                .valueStream()
                .map(JsonNode::asString)
                .filter(name -> arguments.isObject() && !arguments.has(name))
                .findFirst();
    }

    /** The tool's own code may fail in the same way, so the failure counts as a mistake only if the input shows one. */
    private Throwable mistakeIn(String input, Throwable cause, boolean wrapped) {
        if (!(cause instanceof JacksonException) && wrapped) {
            return cause;
        }
        JsonNode arguments = Result.of(() -> JsonMapper.shared().readTree(input))
                .orElse(JsonMapper.shared().missingNode());
        if (!arguments.isObject()) {
            return Problem.of(ErrorKind.INVALID_INPUT)
                    .with(Violation.pointer("", "malformed", "is not a JSON object"))
                    .toStacklessException();
        }
        JsonNode schema = JsonMapper.shared().readTree(getToolDefinition().inputSchema());
        for (Map.Entry<String, JsonNode> argument : arguments.properties()) {
            if (cause instanceof JacksonException fault
                    && isAbout(
                            fault,
                            argument.getValue(),
                            schema.path("properties").path(argument.getKey()))) {
                return ToolErrors.unconvertible(argument.getKey(), fault);
            }
        }
        return schema.path("required")
                .valueStream()
                .map(JsonNode::asString)
                .filter(name -> !wrapped && !arguments.hasNonNull(name))
                .findFirst()
                .<Throwable>map(ToolErrors::missing)
                .orElse(cause);
    }

    private static boolean isAbout(JacksonException fault, JsonNode argument, JsonNode schema) {
        JsonNode value = argument;
        for (JacksonException.Reference step : fault.getPath()) {
            value = step.getPropertyName() != null ? value.path(step.getPropertyName()) : value.path(step.getIndex());
        }
        if (fault instanceof InvalidFormatException invalid) {
            return value.isValueNode() && value.asString().equals(String.valueOf(invalid.getValue()));
        }
        if (fault instanceof InputCoercionException) {
            return value.isNumber() && !value.canConvertToInt();
        }
        String sent = value.getNodeType().name().toLowerCase(Locale.ROOT);
        return fault.getPath().isEmpty()
                ? schema.path("type").isString()
                        && !schema.path("type")
                                .asString()
                                .replace("integer", "number")
                                .equals(sent)
                : !value.isMissingNode();
    }
}
