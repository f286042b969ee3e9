/**
 * Objectives: adapters for your own functions, and ready-made submodular functions.
 *
 * @module
 */
export * from "./adapters.ts";
export * from "./assign_rows.ts";
export * from "./budget_allocation.ts";
export * from "./cascade_influence.ts";
export * from "./check_submodular.ts";
export * from "./conditioning.ts";
export * from "./d_optimal.ts";
export { facilityLocation, type FacilityLocationOptions } from "./facility_location.ts";
export * from "./feature_based.ts";
export * from "./graph.ts";
export * from "./graph_cut.ts";
export * from "./k_center.ts";
export * from "./log_det.ts";
export * from "./max_min.ts";
export * from "./max_sum.ts";
export * from "./medoids.ts";
export * from "./metric_points.ts";
export * from "./mixture.ts";
export * from "./multilinear_extension.ts";
export * from "./neighbour_medoids.ts";
export * from "./one_hop_influence.ts";
export * from "./probabilistic_coverage.ts";
export * from "./quadratic.ts";
export * from "./radius_cover.ts";
export * from "./saturated_coverage.ts";
export * from "./set_cover.ts";
export * from "./similarity.ts";
export * from "./tf_idf.ts";
export * from "./with_noise.ts";
export * from "./worst_case.ts";
