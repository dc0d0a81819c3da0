package dev.handled.internal.model;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Reads {@code handled.retry-headers} for the adapters, which an application may also build by hand. */
public final class RetryHeadersSetting {

    private RetryHeadersSetting() {}

    public static boolean isOn(BeanFactory beans) {
        Environment environment = beans.getBeanProvider(Environment.class).getIfUnique();
        return environment == null || environment.getProperty("handled.retry-headers", Boolean.class, true);
    }
}
