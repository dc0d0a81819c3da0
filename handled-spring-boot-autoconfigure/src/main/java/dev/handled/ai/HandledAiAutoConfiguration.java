package dev.handled.ai;

import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.springframework.ai.util.JacksonUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import tools.jackson.databind.json.JsonMapper;

/** Declares the post-processors that wrap Spring AI's beans. */
@AutoConfiguration
@ConditionalOnClass(name = "org.springframework.ai.tool.ToolCallback")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@ConditionalOnBooleanProperty("handled.ai.enabled")
final class HandledAiAutoConfiguration {

    HandledAiAutoConfiguration() {}

    @Bean
    static ChatToolPostProcessor handledChatTools(BeanFactory beans) {
        return new ChatToolPostProcessor(new ToolErrors(beans));
    }

    @Bean
    static McpServerPostProcessor handledMcpTools(ApplicationContext context) {
        return new McpServerPostProcessor(new ToolErrors(context), context);
    }

    @Bean
    SmartInitializingSingleton handledToolResults() {
        return () -> coverResults(() -> JacksonUtils.getDefaultJsonMapper());
    }

    static void coverResults(Supplier<JsonMapper> mapper) {
        try {
            ResultSerializers.addTo(mapper.get());
        } catch (LinkageError | RuntimeException doesNotFit) {
            LogFactory.getLog("dev.handled.ai")
                    .warn(
                            "handled.ai.enabled cannot reach the mapper of Spring AI 2.0, so an Err that a tool returns can be sent"
                                    + " with all its fields, and is not logged: " + doesNotFit);
        }
    }

    @Bean
    ChatClientCheck handledChatClientCheck(ConfigurableListableBeanFactory beans) {
        return new ChatClientCheck(beans);
    }
}
