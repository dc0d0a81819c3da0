package dev.handled.internal.model;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Reads {@code handled.validation-status} for the input handles, which an application may also build by hand. */
public final class ValidationStatusSetting {

    private ValidationStatusSetting() {}

    public static boolean is422(BeanFactory beans) {
        Environment environment = beans.getBeanProvider(Environment.class).getIfUnique();
        return environment != null && environment.getProperty("handled.validation-status", Integer.class, 400) == 422;
    }
}
