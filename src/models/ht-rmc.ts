// HT-RMC: Wang, Miranda-Moreno and Sun, arXiv:2110.04352. Its defaults are Algorithm 2.
import { openModel } from "./family/model";

export const htRmc = openModel("ht-rmc");
