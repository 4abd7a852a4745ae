package io.tucket.formats.text;

/** Whether 01/02/2020 has the day or the month first. */
public enum DateOrder {
    DMY,
    MDY
}
