package dev.handled.ai;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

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
    ChatClientCheck handledChatClientCheck(ConfigurableListableBeanFactory beans) {
        return new ChatClientCheck(beans);
    }
}
