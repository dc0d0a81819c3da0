package dev.handled.ai;

import dev.handled.Result;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.Objects;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.model.tool.ToolExecutionResult;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.DefaultToolExecutionExceptionProcessor;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.execution.ToolExecutionExceptionProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Wraps the beans with which a chat calls its tools. */
record ChatToolPostProcessor(ToolErrors errors) implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof ToolExecutionExceptionProcessor processor) {
            return (ToolExecutionExceptionProcessor) failure -> process(failure, processor);
        }
        return bean instanceof ToolCallingManager manager ? new Watching(manager, errors) : bean;
    }

    /** The original processor still decides what is rethrown. Spring AI's own would rethrow every checked exception. */
    private String process(ToolExecutionException failure, ToolExecutionExceptionProcessor original) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        String text;
        if (original instanceof DefaultToolExecutionExceptionProcessor
                && cause instanceof Exception
                && !(cause instanceof RuntimeException)) {
            text = Result.of(() -> original.process(new ToolExecutionException(
                            failure.getToolDefinition(), new UndeclaredThrowableException(cause))))
                    .mapErr(rethrown -> failure)
                    .orElseThrow();
        } else {
            text = original.process(failure);
        }
        return failure instanceof WatchedToolCallback.RemoteFailure || ToolErrors.isDeliberate(cause)
                ? text
                : errors.textFor(cause, failure.getToolDefinition());
    }

    private record Watching(ToolCallingManager manager, ToolErrors errors) implements ToolCallingManager {

        @Override
        public List<ToolDefinition> resolveToolDefinitions(ToolCallingChatOptions options) {
            return manager.resolveToolDefinitions(options);
        }

        @Override
        public ToolExecutionResult executeToolCalls(Prompt prompt, ChatResponse response) {
            if (!(prompt.getOptions() instanceof ToolCallingChatOptions options)
                    || options.getToolCallbacks() == null) {
                return manager.executeToolCalls(prompt, response);
            }
            List<ToolCallback> watched = options.getToolCallbacks().stream()
                    .<ToolCallback>map(tool -> new WatchedToolCallback(tool, errors, failure -> failure))
                    .toList();
            return manager.executeToolCalls(
                    new Prompt(
                            prompt.getInstructions(),
                            options.mutate().toolCallbacks(watched).build()),
                    response);
        }
    }
}
