package dev.handled.ai;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Names the beans that can make a {@code ChatClient} which calls its tools through none of the beans that the starter wraps. */
record ChatClientCheck(ConfigurableListableBeanFactory beans) implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        Set<String> covered = usersOf(ToolCallingManager.class).collect(Collectors.toSet());
        List<String> names = usersOf(ChatModel.class)
                .filter(name -> !covered.contains(name) && isTheApplications(name))
                .distinct()
                .toList();
        if (!names.isEmpty()) {
            LogFactory.getLog("dev.handled.ai")
                    .warn(
                            "The beans " + names
                                    + " take a ChatModel. handled.ai.enabled does not cover the tools of ChatClient.create(model)"
                                    + " or ChatClient.builder(model), whose failures are not logged and show an exception's message to the model."
                                    + " Inject ChatClient.Builder instead, or give the client a ToolCallingAdvisor with the ToolCallingManager bean.");
        }
    }

    private Stream<String> usersOf(Class<?> type) {
        return Stream.of(beans.getBeanNamesForType(type, true, false))
                .flatMap(name -> Stream.of(beans.getDependentBeans(name)));
    }

    private boolean isTheApplications(String name) {
        if (!beans.containsBeanDefinition(name)) {
            return false;
        }
        BeanDefinition definition = beans.getBeanDefinition(name);
        String owner = definition.getFactoryBeanName() != null
                ? definition.getFactoryBeanName()
                : definition.getBeanClassName();
        return owner == null || !owner.startsWith("org.springframework.");
    }
}
